package dap_test

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	protocol "github.com/google/go-dap"

	"hlsl-lsp/dap"
)

type object = map[string]any

// client drives the adapter over its protocol.
type client struct {
	*testing.T
	path     string
	requests io.Writer
	answers  *bufio.Reader
	// printed gathers the output events.
	printed string
}

func connect(t *testing.T, text string) *client {
	path := filepath.Join(t.TempDir(), "a.hlsl")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	in, requests, err := os.Pipe()
	answers, out, otherErr := os.Pipe()
	if err != nil || otherErr != nil {
		t.Fatal(err, otherErr)
	}
	done := make(chan error)
	go func() { done <- dap.Serve(context.Background(), in, out, filepath.Dir(path)) }()
	t.Cleanup(func() {
		if err := errors.Join(requests.Close(), <-done, in.Close(), out.Close(), answers.Close()); err != nil {
			t.Error(err)
		}
	})
	c := &client{T: t, path: path, requests: requests, answers: bufio.NewReader(answers)}
	c.ask("initialize", object{})
	return c
}

func (c *client) read() protocol.Message {
	c.Helper()
	message, err := protocol.ReadProtocolMessage(c.answers)
	if err != nil {
		c.Fatal(err)
	}
	if output, isOne := message.(*protocol.OutputEvent); isOne {
		c.printed += output.Body.Output
	}
	return message
}

func (c *client) ask(command string, arguments object) protocol.ResponseMessage {
	c.Helper()
	data, err := json.Marshal(object{"seq": 1, "type": "request", "command": command, "arguments": arguments})
	if err := errors.Join(err, protocol.WriteBaseMessage(c.requests, data)); err != nil {
		c.Fatal(err)
	}
	for {
		if response, isOne := c.read().(protocol.ResponseMessage); isOne {
			return response
		}
	}
}

func (c *client) launch(arguments object, breakpoints ...object) []protocol.Breakpoint {
	c.Helper()
	arguments["program"] = c.path
	if response := c.ask("launch", arguments).GetResponse(); !response.Success {
		c.Fatal(response.Message)
	}
	set := c.ask("setBreakpoints", object{"source": object{"path": c.path}, "breakpoints": breakpoints})
	return set.(*protocol.SetBreakpointsResponse).Body.Breakpoints
}

// move wants a stop written as "reason function:line caller:line", or "end".
func (c *client) move(command, want string) {
	c.Helper()
	c.ask(command, object{"threadId": 1})
	got := ""
	for got == "" {
		switch event := c.read().(type) {
		case *protocol.TerminatedEvent:
			got = "end"
		case *protocol.StoppedEvent:
			got = event.Body.Reason
			for _, frame := range c.stack(1) {
				got += fmt.Sprintf(" %s:%d", frame.Name, frame.Line)
			}
		}
	}
	if got != want {
		c.Fatalf("%s: got %q, want %q", command, got, want)
	}
}

func (c *client) stack(thread int) []protocol.StackFrame {
	return c.ask("stackTrace", object{"threadId": thread}).(*protocol.StackTraceResponse).Body.StackFrames
}

func (c *client) variables(thread, scope int) string {
	scopes := c.ask("scopes", object{"frameId": c.stack(thread)[0].Id}).(*protocol.ScopesResponse).Body.Scopes
	var parts []string
	for _, v := range c.ask("variables", object{"variablesReference": scopes[scope].VariablesReference}).(*protocol.VariablesResponse).Body.Variables {
		parts = append(parts, v.Name+"="+v.Value)
	}
	return strings.Join(parts, " ")
}

func (c *client) watch(expression string, frame int) string {
	response := c.ask("evaluate", object{"expression": expression, "frameId": c.stack(1)[frame].Id})
	if evaluated, isOne := response.(*protocol.EvaluateResponse); isOne {
		return evaluated.Body.Result
	}
	return response.GetResponse().Message
}

func (c *client) want(got, part string) {
	c.Helper()
	if !strings.Contains(got, part) {
		c.Errorf("%q is not in %q", part, got)
	}
}

const pixelShader = `float gain;
float root(float x) {
  return sqrt(x);
}
float4 main(float4 p : SV_Position) : SV_Target {
  float sum = 0;
  for (int i = 0; i < 3; i++)
    sum += root(p.x * i);
  if (p.x > 100)
    sum = 0;
  printf("sum %.1f", sum);
  return root(sum - 99) * gain;
}`

func TestSteppingThroughAPixelInBothDirections(t *testing.T) {
	c := connect(t, pixelShader)
	set := c.launch(object{"at": []int{4, 2}, "args": []string{"--set", "gain=3"}}, object{"line": 8, "condition": "i == 2"}, object{"line": 10})
	if !set[0].Verified || set[1].Verified {
		t.Errorf("got %+v", set)
	}
	c.want(set[1].Message, "never reached by pixel (4, 2)")
	c.move("configurationDone", "breakpoint main:8")
	c.want(c.variables(1, 0), "sum=2.12132 i=2")
	c.want(c.variables(1, 1), "gain=3")
	c.want(c.variables(2, 0), "p=(5.5, 2.5")
	c.move("stepIn", "step root:3 main:8")
	c.want(c.watch("x * gain", 0), "27")
	c.want(c.watch("i", 1), "2")
	c.want(c.watch("smu", 1), "'smu' is not declared")
	c.move("stepBack", "breakpoint main:8")
	c.move("stepBack", "step main:7")
	c.move("continue", "breakpoint main:8")
	c.move("continue", "exception root:3 main:12")
	c.want(c.printed, "sum 5.1")
	c.want(c.printed, "a NaN begins in sqrt(x)")
	c.move("reverseContinue", "breakpoint main:8")
	c.move("reverseContinue", "entry main:6")
}

func TestAThreadSeesGroupSharedMemory(t *testing.T) {
	c := connect(t, `groupshared uint cells[4]; RWBuffer<uint> result;
[numthreads(4, 1, 1)] void main(uint i : SV_GroupIndex) {
  cells[i] = 10 * i;
  GroupMemoryBarrierWithGroupSync();
  result[i] = cells[3 - i];
}`)
	c.launch(object{"at": []int{1, 0}}, object{"line": 5})
	c.move("configurationDone", "breakpoint main:5")
	c.want(c.variables(1, 1), "cells={0, 10, 20, 30}")
	c.move("next", "end")
}

func TestAVertexAndATest(t *testing.T) {
	c := connect(t, `float4 VS(uint id : SV_VertexID, float4 p : POSITION, inout float3 n : NORMAL) : SV_Position {
  return p;
}
float4 PS(float4 p : SV_Position, float3 n : NORMAL) : SV_Target { return n.y; }
[Test] [TestCase(3)] void Odd(int x) {
  ASSERT(x % 2 == 1);
  ASSERT(x > 0);
}`)
	c.launch(object{"test": "Odd(3)", "stopOnEntry": true})
	c.move("configurationDone", "entry Odd:6")
	c.move("stepIn", "step Odd:7")
	c.launch(object{"vertex": 5, "stopOnEntry": true, "args": []string{"--mesh=cube", "-D", "ASSERT(x)="}})
	c.move("configurationDone", "entry VS:2")
	c.want(c.variables(1, 0), "id=5")
}

func TestWhatCannotBeLaunchedSaysWhy(t *testing.T) {
	c := connect(t, "float4 main() : SV_Target { return float2(1, 2); }")
	c.want(c.ask("threads", nil).GetResponse().Message, "nothing has been launched")
	c.want(c.ask("launch", object{"program": c.path}).GetResponse().Message, "a.hlsl:1:36: ")
	c.want(c.ask("launch", object{"program": c.path, "at": []int{-1, 0}}).GetResponse().Message, `"at" takes`)
}
