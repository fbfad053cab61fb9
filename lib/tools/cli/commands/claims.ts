import type { Command } from "commander";
import { runLedger } from "../../claims/ledger";
import { printJson, withProgress } from "../output";

export function register(program: Command): void {
  program
    .command("claims")
    .description("check the claims of the post, and print each verdict with its evidence")
    .argument("[id...]", "check only these claims")
    .option("--json", "print [{id, statement, verdict, evidence, value}]")
    .action(async (ids: string[], options: { json?: boolean }) => {
      const rows = await withProgress((progress) => runLedger(ids, progress));
      if (options.json) return printJson(rows);
      const entries = rows.map((row) => `${row.id}: ${row.verdict}\n  post: ${row.statement}\n  here: ${row.evidence}`);
      console.log(entries.join("\n\n"));
    });
}
