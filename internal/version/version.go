// Package version gives the version of the program, from its build.
package version

import (
	"runtime/debug"
	"strings"
)

// release is set by the linker when archives are built.
var release string

// String returns the release or, for a build from a clone, what Go recorded of its commit.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.1.0-dev"
}
