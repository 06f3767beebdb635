package corpus

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"unicode/utf8"

	"github.com/musketlang/musket/explore"
)

// JournalVersion is the version of the journal format; see docs/formats.md.
const JournalVersion = 1

// journalLine is either the start of a run, or one result.
type journalLine struct {
	Journal int    `json:"journal"` // the version
	Batch   string `json:"batch"`   // a hash of the keys of all jobs of all shards

	Shard *Shard `json:"shard,omitempty"`
	Jobs  int    `json:"jobs,omitempty"`

	Key    string  `json:"key,omitempty"`
	Index  int     `json:"index,omitempty"`
	Record *Record `json:"record,omitempty"`
}

// upgrade gives a record of an earlier release the verdicts that it lacks.
func (line *journalLine) upgrade() {
	if line.Record != nil && line.Record.Answer != nil {
		line.Record.fillUnknown()
	}
}

func parseJournalLine(text []byte) (line journalLine, err error) {
	if !utf8.Valid(text) {
		return line, errors.New("this line is not UTF-8; save a journal as UTF-8")
	}
	err = json.Unmarshal(text, &line)
	if line.Journal > JournalVersion {
		return line, fmt.Errorf("the journal has version %d, and this musket reads up to %d", line.Journal, JournalVersion)
	}
	line.upgrade()
	starts := line.Shard != nil && line.Record == nil && 1 <= line.Shard.K && line.Shard.K <= line.Shard.N && line.Jobs >= 0
	if err != nil || line.Journal < 1 || !starts && (line.Shard != nil || line.Record == nil || line.Index < 0 || !line.Record.isWhole()) {
		return line, errDamaged
	}
	return line, nil
}

// isWhole reports whether a record that was read has all that reports rely on.
func (r *Record) isWhole() bool {
	for _, value := range r.Params {
		if value == nil {
			return false
		}
	}
	if r.Answer == nil {
		return r.Error != ""
	}
	for _, verdict := range []explore.Verdict{r.Safe, r.Terminates, r.SISafe, r.Deterministic} {
		if verdict.Not().Not() != verdict {
			return false
		}
	}
	if race := r.Race; race != nil && (r.Bad == nil || r.Good == nil || race.BadStep < 0 || race.BadStep >= len(r.Bad.Tasks) ||
		race.GoodStep < race.BadStep || race.GoodStep >= len(r.Good.Tasks)) {
		return false
	}
	return len(r.Claims) > 0 && r.Coverage.isWhole() && r.Hangs.isWhole(r.Coverage) && r.Difference.isWhole() && ((r.Bad != nil) == (r.Safe == explore.No) || r.Bad == nil && r.Stopped != nil) &&
		(r.Bad == nil || r.Bad.Stuck != nil && len(r.Bad.LastSteps) <= len(r.Bad.Tasks))
}

// Journal is a file of results that a batch appends to, and resumes from.
type Journal struct {
	mutex   sync.Mutex
	file    *os.File
	batch   string
	answers map[string]extent // by key: the latest that were decided
	written map[journalSlot]string
}

// journalSlot is a job's place in one batch.
type journalSlot struct {
	batch string
	index int
}

// OpenJournal opens or creates a journal, and drops a torn last line. It changes
// nothing in a file that is not a journal.
func OpenJournal(path string) (*Journal, error) { return OpenJournalUntil(context.Background(), path) }

// OpenJournalUntil is OpenJournal that gives up when ctx ends.
func OpenJournalUntil(ctx context.Context, path string) (*Journal, error) {
	file, err := openJournalFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND)
	if err != nil {
		return nil, err
	}
	j := &Journal{file: file, answers: map[string]extent{}, written: map[journalSlot]string{}}
	end, err := scanJournal(ctx, path, file, func(line journalLine, at extent) {
		if line.Record == nil {
			return
		}
		slot := journalSlot{line.Batch, line.Index}
		delete(j.written, slot)
		if answer := line.Record.Answer; answer != nil && answer.Stopped == nil && answer.HangsStopped == "" && answer.Typed != explore.Unknown {
			j.answers[line.Key], j.written[slot] = at, line.Record.File
		}
	})
	if err == nil {
		err = file.Truncate(end)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return j, nil
}

// Close flushes the journal to disk and closes it.
func (j *Journal) Close() error { return errors.Join(j.file.Sync(), j.file.Close()) }

// key covers all that a decided answer depends on. Limits are not part of it,
// since an answer that a limit touched is never recalled.
func key(job Job, options explore.Options) string {
	hash := sha256.New()
	part := func(text string) { _, _ = fmt.Fprintf(hash, "%d:%s", len(text), text) }
	if job.Err == nil {
		for _, source := range job.Program.Sources {
			part(source.Text)
		}
	}
	if options.Reduction == "" {
		options.Reduction = explore.DPORHash
	}
	if options.Minimize == "" {
		options.Minimize = explore.FewestPreemptions
	}
	part(fmt.Sprint(job.Header().Settings(), options.Reduction, " ", options.Minimize, " ", options.Exhaustive))
	if job.addedClaims != "" {
		part(job.addedClaims)
	}
	for _, setting := range job.Header().Fixed.Settings() {
		part(setting)
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

func (j *Journal) begin(ctx context.Context, b Batch, shard Shard) error {
	hash := sha256.New()
	for job := range b.Inputs.JobsUntil(ctx) {
		hash.Write([]byte(key(job, b.Options)))
	}
	if ctx.Err() != nil {
		return ctx.Err() // the hash is of only some jobs
	}
	j.batch = hex.EncodeToString(hash.Sum(nil)[:8])
	return j.write(journalLine{Shard: &shard, Jobs: b.Inputs.Len()})
}

// recall returns the job's record, or nil if it has to be checked.
func (j *Journal) recall(job Job, options explore.Options) (*Record, error) {
	at, known := j.answers[key(job, options)]
	if !known {
		return nil, nil
	}
	line, err := at.read()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", j.file.Name(), err)
	}
	if bad := line.Record.Bad; bad != nil && !bad.Minimal && options.Minimize != explore.AsFound {
		return nil, nil
	}
	if options.Exhaustive && line.Record.LockFree == explore.Unknown {
		return nil, nil // it is from before hangs were decided
	}
	return line.Record, nil
}

func (j *Journal) add(result Result, options explore.Options) error {
	if result.Resumed && j.written[journalSlot{j.batch, result.Index}] == result.File {
		return nil
	}
	return j.write(journalLine{Key: key(result.Job, options), Index: result.Index, Record: &result.Record})
}

// write appends a line in one call, so that a kill tears at most the last.
func (j *Journal) write(line journalLine) error {
	line.Journal, line.Batch = JournalVersion, j.batch
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return json.NewEncoder(j.file).Encode(line)
}
