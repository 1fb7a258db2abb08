import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { downloadAndUnzipVSCode, resolveCliArgsFromVSCodeExecutablePath, runTests } from '@vscode/test-electron';
import { scratch } from '../support/scratch.js';

/** Runs the suite in a desktop VS Code of the given version, which is downloaded first. */
export async function runOnDesktop(
  version: string,
  vsix: string,
  suite: { folder: string; tests: string },
  workspace: string,
) {
  const vscodeExecutablePath = await downloadAndUnzipVSCode(version);
  const home = scratch();
  const folders = [`--extensions-dir=${path.join(home, 'extensions')}`, `--user-data-dir=${path.join(home, 'data')}`];
  const [cli, ...args] = resolveCliArgsFromVSCodeExecutablePath(vscodeExecutablePath, { reuseMachineInstall: true });
  execFileSync(cli, [...args, ...folders, '--install-extension', vsix], { shell: process.platform === 'win32' });
  await runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: suite.folder,
    extensionTestsPath: suite.tests,
    launchArgs: [workspace, ...folders],
  });
}
