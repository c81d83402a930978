package distribute

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
)

const (
	watchPoll = 200 * time.Millisecond
	// reminder is how often a run that cannot go on says so.
	reminder = 30 * time.Second
)

// requeue frees the jobs that no living worker holds. River's own rescue goes by a
// job's age alone, so it has to wait longer than any batch could take.
const requeue = `
update river_job j set
	state = (case when attempt < max_attempts then 'available' else 'discarded' end)::river_job_state,
	finalized_at = case when attempt >= max_attempts then now() end,
	scheduled_at = now()
where state = 'running' and (args->>'run')::bigint = $1 and attempted_at < now() - $2::interval
	and not exists (select from workers w where j.id = any(w.jobs) and w.seen > now() - $2::interval)`

const survey = `
select (select count(*) from tasks where run = $1 and round = $2),
	(select count(answer) from tasks where run = $1 and round = $2),
	array(select distinct version from workers where seen > now() - $3::interval order by 1),
	coalesce(lost.batch, -1), coalesce(lost.cause, '')
from (select) one left join (
	select t.batch, coalesce(j.errors[cardinality(j.errors)]->>'error', 'its workers died, perhaps for lack of memory') as cause
	from river_job j join tasks t on (t.run, t.round, t.batch) = ((args->>'run')::bigint, args->>'round', (args->>'batch')::integer)
	where j.state in ('discarded', 'cancelled') and t.run = $1 and t.round = $2 and t.answer is null
	limit 1
) lost on true`

// standing is how far a round has come.
type standing struct {
	tasks, answered int
	versions        []string // of the living workers
	lost            int      // a batch that has used up its attempts, or -1
	cause           string
}

// await returns when every task of a round has its answer. It outlasts a lack of
// workers, or of the database, for as long as the configuration allows.
func (r *run) await(ctx context.Context, name round, tick func()) error {
	patience := time.Duration(r.Config.WorkerWait)
	sound, warnAt := time.Now(), time.Now().Add(2*heartbeat)
	for answered := 0; ctx.Err() == nil; pause(ctx, watchPoll) {
		s, err := r.look(ctx, name)
		for ; answered < s.answered; answered++ {
			if tick != nil {
				tick()
			}
		}
		switch {
		case err != nil:
		case s.answered == len(r.batches):
			return nil
		case s.tasks != len(r.batches):
			return errors.New("the run's batches were cleared away: it was out of touch for too long, or a later run has taken over")
		case s.lost >= 0:
			return fmt.Errorf("the batch that starts with cohort %q failed %d times: %s", r.batches[s.lost][0], maxAttempts, s.cause)
		case slices.Contains(s.versions, r.Version):
			sound, warnAt = time.Now(), time.Now().Add(2*heartbeat)
			continue
		case len(s.versions) > 0:
			err = fmt.Errorf("no worker is of version %s, and those of %s refuse its runs", r.Version, strings.Join(s.versions, " and "))
		default:
			err = errors.New("no worker is running: start 'pitstop worker' with this store's URL")
		}
		if time.Since(sound) > patience {
			return fmt.Errorf("gave up after %s (worker_wait): %w", patience, err)
		}
		if time.Now().After(warnAt) {
			r.Log.Warn("the run is waiting", "cause", err, "worker_wait", patience.String())
			warnAt = time.Now().Add(reminder)
		}
	}
	return context.Cause(ctx)
}

func (r *run) look(ctx context.Context, name round) (s standing, err error) {
	ctx, cancel := context.WithTimeout(ctx, queryTimeout)
	defer cancel()
	freed, err := r.pool.Exec(ctx, requeue, r.id, silence)
	if err != nil {
		return s, err
	}
	if n := freed.RowsAffected(); n > 0 {
		r.Log.Warn("a worker has gone silent, and its batches will be redone", "batches", n)
	}
	err = r.pool.QueryRow(ctx, survey, r.id, name, silence).Scan(&s.tasks, &s.answered, &s.versions, &s.lost, &s.cause)
	return s, err
}
