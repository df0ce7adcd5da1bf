package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"hlsl-lsp/analysis/config"
	"hlsl-lsp/internal/initconfig"
	"hlsl-lsp/internal/report"
)

func initCommand() *command {
	return &command{
		name: "init", operands: "[FOLDER]", summary: "write a first " + config.FileName + " from what can be inferred",
		details: "It holds only settings under which a check gives no new error. An existing file is never replaced.",
		run:     runInit,
	}
}

func runInit(ctx context.Context, call *invocation) (int, error) {
	folder := call.dir
	if len(call.operands) > 0 {
		folder = call.absolute(call.operands[0])
	}
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return 0, fmt.Errorf("%s is not a folder", folder)
	}
	path := filepath.Join(folder, config.FileName)
	if _, err := os.Lstat(path); err == nil {
		return 0, fmt.Errorf("%s exists already, and is left as it is", path)
	}
	proposal, err := initconfig.Propose(ctx, folder)
	if err != nil {
		return 0, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return 0, err
	}
	_, err = file.WriteString(proposal.Text)
	if err = cmp.Or(err, file.Close()); err != nil {
		_ = os.Remove(path) // The failure to write is the one to report.
		return 0, err
	}
	fmt.Fprintf(call.out, "Wrote %s with %s, and a target for %d of %s.\n", report.Harmless(report.Path(call.dir, path)),
		report.Plural(proposal.Folders, "include folder"), proposal.Stated, report.Plural(proposal.Shaders, "shader"))
	for _, buildFile := range slices.Sorted(maps.Keys(proposal.Read)) {
		fmt.Fprintf(call.out, "%s gives the target of %s, and is still read for that.\n",
			report.Harmless(report.Path(call.dir, buildFile)), report.Plural(proposal.Read[buildFile], "shader"))
	}
	if proposal.Unchecked > 0 {
		fmt.Fprintf(call.out, "These targets skip %s in other #if branches. To go on checking those, add --all-branches to check.\n",
			report.Plural(proposal.Unchecked, "line"))
	}
	return exitClean, nil
}
