import type { Command } from "commander";
import { formatNumber } from "../../../figures/format";
import { interruptible } from "../../interrupt";
import { BUNDLED_NOTEBOOKS } from "../../package/location";
import { timeoutOption } from "../notebook-flags";
import { printJson, withProgress } from "../output";

export function register(program: Command): void {
  program
    .command("claims")
    .description("run the cells that check the claims of the post, and print each verdict with its evidence")
    .argument("[id...]", "check only these claims")
    .option("--json", "print [{id, statement, verdict, evidence, value, quantity}]")
    .addOption(timeoutOption())
    .action(async (ids: string[], { json, timeout }: { json?: boolean; timeout: number }) => {
      const { runLedger } = await import("../../ledger.js");
      const { loadNotebooks } = await import("../../site/build.js");
      const notebooks = { executed: [], bundled: loadNotebooks([BUNDLED_NOTEBOOKS]) };
      const rows = await interruptible((signal) =>
        withProgress((progress) => runLedger(ids, notebooks, { timeout, signal, progress })),
      );
      if (json) return printJson(rows);
      const entries = rows.map(({ id, verdict, statement, evidence, value, quantity }) =>
        [
          `${id}: ${verdict}`,
          `post: ${statement}`,
          `here: ${evidence}`,
          `value: ${formatNumber(value, 7)}, ${quantity}`,
        ].join("\n  "),
      );
      console.log(entries.join("\n\n"));
    });
}
