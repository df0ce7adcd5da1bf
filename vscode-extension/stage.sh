# shellcheck shell=bash disable=SC2154
# Builds happen in a copy of the extension, so the checkout stays clean and one install serves every checkout.
# This file is sourced at the root of the checkout, after scripts/common.sh.

node_modules_home=$tools/vscode-extension-$(sha256sum <vscode-extension/package-lock.json | cut -c1-12)

install_node_modules() {
  [ ! -f "$node_modules_home/installed" ] || return 0
  mkdir -p "$node_modules_home"
  cp vscode-extension/{package.json,package-lock.json,.npmrc} "$node_modules_home"
  (cd "$node_modules_home" && npm ci --no-audit --no-fund)
  touch "$node_modules_home/installed"
}

# stage_extension FOLDER copies the extension to FOLDER/vscode-extension, beside what it reads from the checkout.
stage_extension() {
  install_node_modules
  tar -c --exclude=node_modules --exclude=vscode-extension/{dist,server} vscode-extension examples analysis/config/shadertoolsconfig.schema.json | tar -xC "$1"
  ln -sfn "$node_modules_home/node_modules" "$1/vscode-extension/node_modules"
}
