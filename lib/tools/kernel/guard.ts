// A thread in each kernel that we start, since a cell may keep the main one for ever. It ends the kernel's process group
// once the process that started it is gone, even by SIGKILL. That process holds the other end of a pipe on descriptor 3.
import net from "node:net";

new net.Socket({ fd: 3, writable: false })
  .on("error", () => undefined)
  .on("close", () => process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL"))
  .resume();
