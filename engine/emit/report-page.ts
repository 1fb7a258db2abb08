import {
  FRONT_SCRIPT,
  FRONT_SCRIPT_HASH,
  PAGE_SCRIPT,
  PAGE_SCRIPT_HASH,
  PAGE_STYLE,
  PAGE_STYLE_HASH,
} from './generated/report-assets.js';
import type { PageUpdate } from './report-data.js';

/**
 * The report as one HTML file that loads nothing and may run no script but its own. Without `content` it waits for
 * an editor to send some.
 */
export function reportPage(content?: PageUpdate): string {
  return pageOf(PAGE_SCRIPT, PAGE_SCRIPT_HASH, content);
}

/** The plot of a search for a scheme, which waits for an editor to send the front. */
export function frontPage(): string {
  return pageOf(FRONT_SCRIPT, FRONT_SCRIPT_HASH);
}

function pageOf(script: string, hash: string, content?: PageUpdate): string {
  const policy = `default-src 'none'; script-src '${hash}'; style-src '${PAGE_STYLE_HASH}'; base-uri 'none'; form-action 'none'`;
  // With no `<` left in it, a signal's name cannot end the element.
  const data = JSON.stringify(content ?? null).replaceAll('<', '\\u003c');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Bistro report</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<main></main>
<script type="application/json" id="content">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
