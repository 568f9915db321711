/** The flags of every command that reaches a server. They fill in `TlsFiles`. */
import type { Command } from 'commander';

export function addTlsFlags(command: Command): Command {
  return command
    .option('--ca <file>', "the certificate that a server's own is signed by")
    .option('--cert <file>', 'a client certificate')
    .option('--key <file>', "the client certificate's key");
}
