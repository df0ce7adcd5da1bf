package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// usage is what one process cost.
type usage struct {
	CPU, Wall time.Duration
	// Peak is the most bytes resident, or 0 where the system does not say.
	Peak int64
	Exit int
}

// launchVariable makes this program run its arguments and print their usage. Linux starts a process's peak
// memory at its parent's, so the parent has to be a fresh and small one.
const launchVariable = "HLSL_LSP_BENCH_LAUNCH"

func launch(args []string) error {
	command := exec.Command(args[0], args[1:]...)
	command.Stderr = os.Stderr
	start := time.Now()
	if err := command.Run(); command.ProcessState == nil {
		return err
	}
	state := command.ProcessState
	used := usage{state.UserTime() + state.SystemTime(), time.Since(start), peakMemory(state), state.ExitCode()}
	return json.NewEncoder(os.Stdout).Encode(used)
}

// measure runs a command, and fails if its exit code is above worst: a run that gave up says nothing about speed.
func measure(dir string, worst int, args []string) (usage, error) {
	self, err := os.Executable()
	if err != nil {
		return usage{}, err
	}
	var log bytes.Buffer
	command := exec.Command(self, args...)
	command.Dir, command.Env, command.Stderr = dir, append(os.Environ(), launchVariable+"=1"), &log
	var used usage
	out, err := command.Output()
	if err == nil {
		err = json.Unmarshal(out, &used)
	}
	if err == nil && (used.Exit < 0 || used.Exit > worst) {
		err = fmt.Errorf("exit code %d", used.Exit)
	}
	if err != nil {
		return used, fmt.Errorf("%s: %w\n%.1000s", strings.Join(args, " "), err, &log)
	}
	return used, nil
}

// liveUsage reads a running process's CPU time and peak memory from /proc, which only Linux has.
func liveUsage(pid int) (used usage, err error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	if err != nil {
		return used, err
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	if _, err := fmt.Sscan(rest, &used.Peak); err != nil {
		return used, err
	}
	used.Peak *= 1024

	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		return used, err
	}
	// After the name in brackets, the 12th and 13th fields are user and system time in hundredths of a second.
	for _, field := range strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))[11:13] {
		ticks, bad := strconv.Atoi(field)
		used.CPU, err = used.CPU+time.Duration(ticks)*10*time.Millisecond, errors.Join(err, bad)
	}
	return used, err
}
