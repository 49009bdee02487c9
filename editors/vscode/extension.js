// Starts `ferritic lsp` for Scala files. The server does all the rest.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
function activate() {
  const settings = vscode.workspace.getConfiguration("ferritic");
  /** @type {string[]} */
  const extra = settings.get("arguments", []);
  const server = { command: settings.get("command", "ferritic"), args: ["lsp", ...extra] };
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "scala" }));
  client = new LanguageClient("ferritic", server, { documentSelector });
  return client.start();
}

/** @returns {Promise<void> | undefined} */
function deactivate() {
  return client?.stop();
}

module.exports = { activate, deactivate };
