import { checkPositive } from "../../numerics/errors";

export class OutOfTime {}

/** A function to call often. It gives the seconds left or throws OutOfTime, and calls `beat` about once a second. */
export function clock(seconds: number, beat?: () => void): () => number {
  const start = performance.now();
  if (seconds !== Infinity) checkPositive("seconds", seconds);
  let beaten = 0;
  return () => {
    const spent = (performance.now() - start) / 1000;
    if (spent >= seconds) throw new OutOfTime();
    if (spent > beaten + 1) {
      beaten = spent;
      beat?.();
    }
    return seconds - spent;
  };
}
