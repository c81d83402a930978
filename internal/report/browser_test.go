package report_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	browserlog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/pitstop-reliability/pitstop/internal/testenv"
)

// tab is a page in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

func findChromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	testenv.Missing(t, "Chromium")
	return ""
}

// launch starts a browser. The test fails if a page writes to the console, or asks
// for anything but a page.
func launch(t *testing.T) context.Context {
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(findChromium(t)), chromedp.WSURLReadTimeout(2 * time.Minute)}
	for _, flag := range strings.Fields("headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync") {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	// With no user-data-dir named, chromedp makes a fresh one and removes it.
	ctx, expire := context.WithTimeout(context.Background(), 5*time.Minute)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	var mutex sync.Mutex
	var faults []string
	requests := 0
	t.Cleanup(func() {
		closeTab()
		quit()
		expire()
		mutex.Lock()
		defer mutex.Unlock()
		if len(faults) > 0 || requests == 0 {
			t.Errorf("in %d requests: %q", requests, faults)
		}
	})
	testenv.Must(t, chromedp.Listen(ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, e.ExceptionDetails.Text)
		case *runtime.EventConsoleAPICalled:
			faults = append(faults, "console."+string(e.Type))
		case *browserlog.EventEntryAdded:
			faults = append(faults, e.Entry.Text)
		case *network.EventRequestWillBeSent:
			requests++
			if to := e.Request.URL; !strings.HasPrefix(to, "data:") && (!strings.HasPrefix(to, "file:") || !strings.HasSuffix(to, ".html")) {
				faults = append(faults, "a request for "+to)
			}
		}
	}))
	return ctx
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	testenv.Must(b, chromedp.Do(b.ctx, steps...))
}

func (b tab) open(path string) {
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
}

func (b tab) follow(link string) {
	b.Helper()
	_, err := chromedp.RunResponse(b.ctx, chromedp.Click(chromedp.CSS(link)))
	testenv.Must(b, err)
}

func evaluate[T any](b tab, expression string) T {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	testenv.Must(b, err)
	return result
}

// visible returns the text of the elements that a reader can see.
func (b tab) visible(selector string) []string {
	return evaluate[[]string](b, fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.innerText)`, selector))
}

func (b tab) shows(selector string, want ...string) {
	b.Helper()
	if got := b.visible(selector); !slices.Equal(got, want) {
		b.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (b tab) search(words string) {
	b.do(chromedp.SetValue(chromedp.CSS("#search"), " "), chromedp.SendKeys(chromedp.CSS("#search"), words))
}

// fits checks that the page does not scroll sideways, with everything unfolded.
func (b tab) fits() {
	b.Helper()
	if over := evaluate[int](b, `for (const e of document.querySelectorAll("details, input.unfold")) e.open = e.checked = true;
		document.documentElement.scrollWidth - document.documentElement.clientWidth`); over > 0 {
		b.Errorf("%q is %d pixels too wide", b.visible("h1"), over)
	}
}

func TestInABrowser(t *testing.T) {
	ctx, fleet := launch(t), wholeFleet(t)
	s := newStore(t)
	publish(t, s, today, advised(awkwardNames...))
	front := filepath.Join(write(t, s, today), "index.html")
	bySaving := slices.Clone(awkwardNames)
	slices.Reverse(bySaving)

	for name, width := range map[string]int64{"desktop": 1280, "phone": 360} {
		t.Run(name, func(t *testing.T) {
			b := tab{t, ctx}
			b.do(chromedp.EmulateViewport(width, 800))
			b.open(front)
			b.shows("#changes a", bySaving[:15]...)
			searchAndSort(b)
			b.open(front)
			b.follow("#changes li:nth-child(3) a")
			b.shows("h1", bySaving[2])
			b.follow(".crumbs a")
			b.fits()
			b.shows("#changes a", bySaving...)
			for _, path := range append(pages(t, fleet, "*/"), pages(t, fleet, "index")...) {
				b.open(path)
				b.fits()
			}
			b.follow("#system-list a")
			b.follow("#unit-list a")
			b.shows("h1", "life-1")
		})
	}
	t.Run("names show as typed", func(t *testing.T) {
		b := tab{t, ctx}
		b.open(front)
		for i, link := range evaluate[[]string](b, `[...document.querySelectorAll("#changes a")].map(a => a.href)`) {
			b.do(chromedp.Navigate(link))
			b.shows("h1, .reason, #asset-list td:first-child", bySaving[i], "Inspect "+bySaving[i]+" every 28 days.", bySaving[i]+" no. 1")
			b.fits()
		}
	})
	t.Run("an old page says so", func(t *testing.T) {
		b := tab{t, ctx}
		b.open(front)
		says(t, strings.Join(b.visible(".warning"), ""), "This page was written", "days ago")
		b.open(filepath.Join(fleet, "index.html"))
		b.shows("#old-page")
	})
	t.Run("without scripts", func(t *testing.T) {
		b := tab{t, ctx}
		_, err := chromedp.Call(ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
		testenv.Must(t, err)
		b.open(front)
		b.shows("#search, #order, th button")
		b.do(chromedp.Click(chromedp.CSS("#changes label.unfold")))
		b.shows("#changes a", bySaving...)
	})
}

func searchAndSort(b tab) {
	b.search("SEAL <b>") // its row is beyond the fold
	b.shows("#changes a, #overdue a", awkwardNames[0], awkwardNames[0])
	b.search("kuhler")
	b.shows("#changes a", "Kühler")
	b.search("gearbox")
	b.shows("h2")
	says(b, strings.Join(b.visible("#found"), ""), "Nothing on this page matches")
	b.search(" ")

	b.do(chromedp.SendKeys(chromedp.CSS("#order"), "f")) // failures avoided
	b.shows("#changes a", awkwardNames[:15]...)
	failures := chromedp.Click(chromedp.CSS("#by-group th:nth-child(2) button"))
	b.do(failures)
	b.shows("#by-group td:nth-child(2)", "21", "20", "19", "18", "17", "16", "15", "14")
	b.do(failures)
	b.shows("#by-group td:nth-child(2)", "2", "3", "4", "5", "6", "7", "8", "9")
}
