package main

import (
	"context"
	"fmt"
	"strconv"

	"hlsl-lsp/internal/process"
	"hlsl-lsp/lsp"
)

func serveCommand() *command {
	return &command{
		name:    "serve",
		summary: "run the language server",
		details: "It talks over standard input and output, and logs to standard error. " +
			"With no command, and input that is\nnot a terminal, hlsl-lsp does the same.",
		options: []option{
			{name: "stdio", help: "accepted because editors pass it"},
			{name: "clientProcessId", value: "ID", help: "exit when this process ends"},
		},
		run: serve,
	}
}

func serve(ctx context.Context, call *invocation) (int, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if call.has("clientProcessId") {
		id, err := strconv.Atoi(call.value("clientProcessId"))
		if err != nil {
			return 0, fmt.Errorf("--clientProcessId takes a number, not %q", call.value("clientProcessId"))
		}
		process.AfterEnd(ctx, id, stop)
	}
	return lsp.Serve(ctx, call.in, call.out, call.err, buildName()), nil
}
