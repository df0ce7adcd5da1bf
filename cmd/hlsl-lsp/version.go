package main

import (
	"runtime"
	"runtime/debug"
)

// release is set by the linker in scripts/release.sh.
var release string

// version names the build: its release or else its commit, and its platform.
func version() string { return buildName() + " (" + runtime.GOOS + "/" + runtime.GOARCH + ")" }

func buildName() string {
	if release != "" {
		return release
	}
	name := "devel"
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			switch {
			case setting.Key == "vcs.revision":
				name += "-" + setting.Value[:min(len(setting.Value), 12)]
			case setting.Key == "vcs.modified" && setting.Value == "true":
				name += "-dirty"
			}
		}
	}
	return name
}
