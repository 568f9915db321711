import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Paths of PEM files. `cert` and `key` serve both a server on loopback and a client. */
export interface Certificates {
  ca: string;
  cert: string;
  key: string;
}

/** Makes a throwaway authority in `folder`, and one certificate signed by it. */
export function makeCertificates(folder: string): Certificates {
  const request = (options: string) => {
    const common = 'req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1';
    execFileSync('openssl', `${common} ${options}`.split(' '), { cwd: folder, stdio: 'pipe' });
  };
  request('-subj /CN=test-authority -keyout ca.key -out ca.pem');
  request(
    '-subj /CN=localhost -keyout key.pem -out cert.pem -CA ca.pem -CAkey ca.key ' +
      '-addext subjectAltName=IP:127.0.0.1,DNS:localhost -addext basicConstraints=CA:FALSE',
  );
  return { ca: join(folder, 'ca.pem'), cert: join(folder, 'cert.pem'), key: join(folder, 'key.pem') };
}
