package dap

import (
	"fmt"

	protocol "github.com/google/go-dap"

	"hlsl-lsp/analysis"
)

func (s *server) begin(*struct{}) (any, error) {
	stop := analysis.DebugStop{Reason: analysis.AtEntry}
	if !s.stopsOnEntry {
		stop = s.session.Go(s.ctx, s.session.Threads[0], analysis.Begin, s.stopsAtNaN)
	}
	s.announce(1, stop)
	return nil, nil
}

func (s *server) thread(id int) (*analysis.DebugThread, error) {
	if id < 1 || id > len(s.session.Threads) {
		return nil, fmt.Errorf("there is no thread %d", id)
	}
	return s.session.Threads[id-1], nil
}

func moves(move analysis.DebugMove) handler {
	return handles(func(s *server, a *struct{ ThreadID int }) (any, error) {
		t, err := s.thread(a.ThreadID)
		if err != nil {
			return nil, err
		}
		s.announce(a.ThreadID, s.session.Go(s.ctx, t, move, s.stopsAtNaN))
		return protocol.ContinueResponseBody{AllThreadsContinued: true}, nil
	})
}

func (s *server) announce(thread int, stop analysis.DebugStop) {
	s.frames, s.variables = nil, nil
	for _, line := range stop.Printed {
		s.print("stdout", line)
	}
	if stop.Text != "" {
		s.print("console", stop.Text)
	}
	if stop.Reason != analysis.AtEnd {
		body := protocol.StoppedEventBody{Reason: string(stop.Reason), Text: stop.Text, Description: stop.Text, ThreadId: thread, AllThreadsStopped: true}
		s.pending = append(s.pending, &protocol.StoppedEvent{Event: protocol.Event{Event: "stopped"}, Body: body})
		return
	}
	if t := s.session.Threads[thread-1]; t.Result != nil {
		s.print("console", fmt.Sprintf("%s gives %.6g", t.Name, t.Result))
	}
	s.pending = append(s.pending,
		&protocol.ExitedEvent{Event: protocol.Event{Event: "exited"}}, &protocol.TerminatedEvent{Event: protocol.Event{Event: "terminated"}})
}
