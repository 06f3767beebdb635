package render

import (
	"bytes"
	"context"
	"io"

	"github.com/musketlang/musket/explore/guard"
)

// Draft is all that write gives, or an error if it fails or outlasts ctx.
func Draft(ctx context.Context, write func(io.Writer) error) ([]byte, error) {
	return guard.Await(ctx, func(context.Context) ([]byte, error) {
		var draft bytes.Buffer
		err := write(&draft)
		return draft.Bytes(), err
	})
}

// Try writes all that show does, or nothing if it fails or outlasts ctx.
func (t *Text) Try(ctx context.Context, show func(*Text)) error {
	scratch := *t
	draft, err := Draft(ctx, func(out io.Writer) error {
		scratch.Out = out
		show(&scratch)
		return nil
	})
	if err == nil && t.err == nil {
		_, t.err = t.Out.Write(draft)
	}
	return err
}

// BareSchedules is Counterexample for a story whose steps could not be told.
func (t *Text) BareSchedules(s Story) {
	if s.Bad == nil {
		return
	}
	t.badHeading(s)
	t.Line("  ", detail(s.Record))
	t.replayCommands(s)
}
