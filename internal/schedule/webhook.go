package schedule

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/pitstop-reliability/pitstop/internal/pipeline"
	"github.com/pitstop-reliability/pitstop/internal/redact"
)

const (
	webhookAttempts = 3
	webhookTimeout  = 10 * time.Second
	maxChangesSent  = 100
)

// message is what a webhook is sent. Chat services show its text, so that holds
// nothing from the log, which they might read as markup.
type message struct {
	Event   string   `json:"event"`
	Job     string   `json:"job"`
	RunID   int64    `json:"run_id,omitempty"`
	Text    string   `json:"text"`
	Error   string   `json:"error,omitempty"`
	Changed int      `json:"changed,omitempty"`
	Changes []change `json:"changes,omitempty"`
}

type change struct {
	Cohort           string  `json:"cohort"`
	PreviousPolicy   string  `json:"previous_policy,omitempty"`
	Policy           string  `json:"policy,omitempty"`
	PreviousInterval float64 `json:"previous_interval,omitempty"`
	NewInterval      float64 `json:"new_interval,omitempty"`
	Cause            string  `json:"cause"`
	Message          string  `json:"message"`
}

func failure(job string, out *pipeline.Outcome, err error) message {
	m := message{Event: "run_failed", Job: job, Error: redact.Text(err.Error()),
		Text: fmt.Sprintf("pitstop job %s failed. The last published advice stays.", job)}
	if out != nil {
		m.RunID = out.Run.ID
	}
	return m
}

func changed(job string, out *pipeline.Outcome) message {
	all := out.Results.Changes
	m := message{Event: "advice_changed", Job: job, RunID: out.Run.ID, Changed: len(all),
		Text: fmt.Sprintf("pitstop job %s changed its advice for %d of its cohorts.", job, len(all))}
	for _, c := range all[:min(len(all), maxChangesSent)] {
		m.Changes = append(m.Changes, change{Cohort: c.Cohort, PreviousPolicy: c.PreviousPolicy, Policy: c.Policy,
			PreviousInterval: c.PreviousInterval.Value, NewInterval: c.NewInterval.Value, Cause: c.Cause, Message: c.Message})
	}
	return m
}

// tell sends a message to the job's webhook, if it has one. A fault is only logged.
func (j *job) tell(ctx context.Context, m message) {
	if j.config.Webhook == "" {
		return
	}
	ctx, cancel := linger(ctx, 2*webhookAttempts*webhookTimeout)
	defer cancel()
	err := post(ctx, j.config.Webhook, m)
	for n := 1; err != nil && n < webhookAttempts && sleepUntil(ctx, time.Now().Add(time.Duration(n)*time.Second)); n++ {
		err = post(ctx, j.config.Webhook, m)
	}
	if quoting := (*url.Error)(nil); errors.As(err, &quoting) {
		err = quoting.Err // the address is often a secret
	}
	if err != nil {
		j.log.Error("the webhook was not told", "event", m.Event, "error", err)
	}
}

func post(ctx context.Context, address string, m message) error {
	body, err := json.Marshal(m)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Close = true
	// Following a redirect would drop the body, and look like success.
	client := http.Client{Timeout: webhookTimeout, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	response, err := client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode >= http.StatusMultipleChoices {
		return fmt.Errorf("it answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	}
	return nil
}
