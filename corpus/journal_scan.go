package corpus

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
)

const (
	byteOrderMark = "\ufeff"
	maxLineBytes  = 256 << 20
)

var errDamaged = errors.New("this line is damaged; delete it, and its program will be checked again")

// openJournalFile refuses a device or a pipe, which may never end.
func openJournalFile(path string, flags int) (*os.File, error) {
	if info, err := os.Stat(path); path == "-" || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: a journal must be a regular file, since it is read more than once", path)
	}
	return os.OpenFile(path, flags, 0o666)
}

// extent is where a line is, so that records need not be held in memory.
type extent struct {
	file           io.ReaderAt
	offset, length int64
}

func (e extent) read() (line journalLine, err error) {
	err = json.NewDecoder(io.NewSectionReader(e.file, e.offset, e.length)).Decode(&line)
	line.upgrade()
	return line, err
}

// scanJournal visits each whole line, and returns where they end. What follows
// is a torn line, from a writer that was killed.
func scanJournal(ctx context.Context, name string, file io.ReaderAt, visit func(journalLine, extent)) (end int64, err error) {
	reader := bufio.NewReaderSize(io.NewSectionReader(file, 0, 1<<62), 64<<10)
	end = skipMark(reader)
	if err := checkStart(reader); err != nil {
		return 0, fmt.Errorf("%s:1:1: %w", name, err)
	}
	for number := 1; ; number++ {
		at := extent{file: file, offset: end + skipMark(reader)}
		text, err := nextLine(ctx, reader, &at)
		if errors.Is(err, io.EOF) {
			return end, nil
		}
		if err == nil && len(bytes.TrimSpace(text)) > 0 {
			var line journalLine
			line, err = parseJournalLine(text)
			if err == nil {
				visit(line, at)
			}
		}
		if err != nil {
			return 0, fmt.Errorf("%s:%d:1: %w", name, number, err)
		}
		end = at.offset + at.length
	}
}

func skipMark(reader *bufio.Reader) int64 {
	if head, _ := reader.Peek(len(byteOrderMark)); string(head) != byteOrderMark {
		return 0
	}
	skipped, _ := reader.Discard(len(byteOrderMark))
	return int64(skipped)
}

const lineStart = `{"journal":`

func checkStart(reader *bufio.Reader) error {
	switch head, _ := reader.Peek(len(lineStart)); {
	case bytes.HasPrefix(head, []byte{0xff, 0xfe}), bytes.HasPrefix(head, []byte{0xfe, 0xff}):
		return errors.New("this is UTF-16; save a journal as UTF-8")
	case !bytes.HasPrefix([]byte(lineStart), head):
		return errors.New("this is not a musket journal")
	}
	return nil
}

// nextLine reads a line and sets its length. It finds the end of a long line
// before it keeps any of it, so that one with no end takes no memory.
func nextLine(ctx context.Context, reader *bufio.Reader, at *extent) ([]byte, error) {
	head, _ := reader.Peek(len(lineStart))
	isOurs := string(head) == lineStart
	for ctx.Err() == nil {
		piece, err := reader.ReadSlice('\n')
		at.length += int64(len(piece))
		switch {
		case at.length > maxLineBytes:
			return nil, errDamaged
		case errors.Is(err, bufio.ErrBufferFull):
		case err != nil, at.length == int64(len(piece)):
			return piece, err
		case !isOurs:
			return nil, errDamaged
		default:
			text := make([]byte, at.length)
			_, err = at.file.ReadAt(text, at.offset)
			return text, err
		}
	}
	return nil, ctx.Err()
}
