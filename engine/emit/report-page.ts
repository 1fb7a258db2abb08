import { PAGE_SCRIPT, PAGE_SCRIPT_HASH, PAGE_STYLE, PAGE_STYLE_HASH } from './generated/report-assets.js';
import type { PageUpdate } from './report-data.js';

const POLICY = `default-src 'none'; script-src '${PAGE_SCRIPT_HASH}'; style-src '${PAGE_STYLE_HASH}'; base-uri 'none'; form-action 'none'`;

/**
 * The report as one HTML file that loads nothing and may run no script but its own. Without `content` it waits for
 * an editor to send some.
 */
export function reportPage(content?: PageUpdate): string {
  // With no `<` left in it, a signal's name cannot end the element.
  const data = JSON.stringify(content ?? null).replaceAll('<', '\\u003c');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Bistro report</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<main></main>
<script type="application/json" id="content">${data}</script>
<script>${PAGE_SCRIPT}</script>
</body>
</html>
`;
}
