// This file keeps ./... out of node_modules, where some packages carry Go source.
module hlsl-lsp/vscode-extension

go 1.26.0
