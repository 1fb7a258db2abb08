import { mkdirSync } from 'node:fs';
import path from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { ROOT } from '../support/paths.js';

export const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'window.autoDetectColorScheme': true,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'security.workspace.trust.banner': 'never',
  'git.enabled': false,
};

/** A window of the workbench on `folder`. `payload` holds what VS Code would otherwise take from its command line. */
export async function openWindow(
  browser: Browser,
  authority: string,
  folder: string,
  payload: string[][],
  prepare?: (page: Page) => unknown,
) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(60_000);
  await prepare?.(page);
  const remote = payload.map(([key, file]) => [key, `vscode-remote://${authority}${encodeURI(file)}`]);
  await page.goto(
    `http://${authority}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(JSON.stringify(remote))}`,
  );
  return page;
}

export async function runCommand(page: Page, title: string) {
  await page.keyboard.press('F1');
  await page.locator('.quick-input-box input').fill(`>${title}`);
  await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
}

export function reportIn(page: Page) {
  return page.frameLocator('iframe.webview').frameLocator('#active-frame');
}

/** Leaves a picture of each theme in .cache/screenshots, to be looked at. */
export async function photograph(page: Page, name: string) {
  const folder = path.join(ROOT, '.cache/screenshots');
  mkdirSync(folder, { recursive: true });
  for (const [colorScheme, theme] of [
    ['dark', 'vs-dark'],
    ['light', 'vs'],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`.monaco-workbench.${theme}`).waitFor();
    await page.waitForTimeout(500);
    await page.screenshot({ path: path.join(folder, `${name}-${colorScheme}.png`) });
  }
}
