// Package fetch downloads a file over HTTP, with retries and limits.
//
// In comes a URL, and what is known of the last download. Out come its bytes. No
// error of this package holds the URL's user name, password or query.
package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

// ErrTooLarge is the answer for a download past Client.MaxBytes.
var ErrTooLarge = errors.New("the download is too large")

// A Client downloads files. It honours HTTP_PROXY, HTTPS_PROXY and NO_PROXY.
type Client struct {
	MaxBytes int64
	Stall    time.Duration // the longest silence of a server
	Log      *slog.Logger
}

const (
	attempts = 4 // so that three waits, of 1, 2 and 4 s, lie between them
	// patience is the time after which no new attempt starts.
	patience = 90 * time.Second
	// deadline ends even a transfer that trickles.
	deadline = 30 * time.Minute
)

// Validators let a server answer that a file has not changed.
type Validators struct {
	ETag         string `json:"etag,omitempty"`
	LastModified string `json:"last_modified,omitempty"`
}

// A Download is a server's answer.
type Download struct {
	Validators
	Content     []byte
	NotModified bool // the validators given still hold, and there is no content
}

// IsURL reports whether a source is an http or https address.
func IsURL(source string) bool {
	lower := strings.ToLower(source)
	return strings.HasPrefix(lower, "http://") || strings.HasPrefix(lower, "https://")
}

var (
	userInfo = regexp.MustCompile(`(?i)(\b[a-z][a-z0-9+.-]*://)\S*@`)
	query    = regexp.MustCompile(`(?i)(\b[a-z][a-z0-9+.-]*://[^\s?#]*)[?#][^\s"]*`)
)

// Redact drops the user name, password, query and fragment of every URL in a text.
func Redact(text string) string {
	if IsURL(text) { // alone, it may hold spaces
		text = strings.Join(strings.Fields(text), "%20")
	}
	text = userInfo.ReplaceAllStringFunc(text, func(match string) string {
		scheme, rest, _ := strings.Cut(match, "://")
		host, path, _ := strings.Cut(rest, "/")
		switch u, err := url.Parse(scheme + "://" + host); {
		case err != nil || path == "" && !strings.ContainsAny(host, "?#"):
			return scheme + "://"
		case strings.ContainsAny(rest, "?#"): // the @ is in the query, which goes next
			return match
		default: // the @ is in the path
			return scheme + "://" + u.Host + "/" + path
		}
	})
	return query.ReplaceAllString(text, "$1")
}

// Get downloads a URL, following redirects. It tries again after a network error,
// a stalled or dropped transfer, a 429 or a 5xx, and waits as long as Retry-After asks.
func (c Client) Get(ctx context.Context, address string, known Validators) (Download, error) {
	limited, cancel := context.WithTimeoutCause(ctx, deadline, fmt.Errorf("the transfer took more than %v", deadline))
	defer cancel()
	start := time.Now()
	for attempt := 1; ; attempt++ {
		download, response, err := c.try(limited, address, known) //nolint:bodyclose // try has closed it
		if err == nil || errors.Is(err, ErrTooLarge) {
			return download, err
		}
		if ctx.Err() != nil {
			return Download{}, ctx.Err()
		}
		networkError := err
		if response != nil {
			networkError = nil
		}
		again, _ := retryablehttp.DefaultRetryPolicy(limited, response, networkError)
		wait := retryablehttp.DefaultBackoff(time.Second, patience, attempt-1, response)
		cause := describe(err)
		switch {
		case !again:
			return Download{}, errors.New(cause)
		case attempt == attempts || time.Since(start)+wait > patience:
			return Download{}, fmt.Errorf("%s; gave up after attempt %d", cause, attempt)
		}
		c.Log.Warn("download failed, trying again", "source", Redact(address), "cause", cause, "wait", wait.String())
		select {
		case <-ctx.Done():
			return Download{}, ctx.Err()
		case <-time.After(wait):
		}
	}
}

// describe returns the cause of an error without the address that net/http adds to it.
func describe(err error) string {
	if wrapped := new(url.Error); errors.As(err, &wrapped) {
		err = wrapped.Err
	}
	if strings.Contains(err.Error(), "Location header") {
		return "the server redirects to an address that is not valid"
	}
	return Redact(err.Error())
}

// try makes one attempt. It returns the response only if its status is the fault.
func (c Client) try(ctx context.Context, address string, known Validators) (Download, *http.Response, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	watchdog := time.AfterFunc(c.Stall, func() { cancel(fmt.Errorf("the transfer stalled: timed out after %v of silence", c.Stall)) })
	defer watchdog.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return Download{}, nil, errors.New("the address is not valid")
	}
	request.Header.Set("User-Agent", "poolplan")
	if known.ETag != "" {
		request.Header.Set("If-None-Match", known.ETag)
	} else if known.LastModified != "" {
		request.Header.Set("If-Modified-Since", known.LastModified)
	}
	client := http.Client{CheckRedirect: func(next *http.Request, via []*http.Request) error {
		next.Header.Del("Referer") // it would hand the query to the next server
		if len(via) >= 10 {
			return errors.New("stopped after 10 redirects")
		}
		return nil
	}}
	response, err := client.Do(request)
	if err != nil {
		return Download{}, nil, err
	}
	defer func() { _ = response.Body.Close() }()
	switch {
	case response.StatusCode == http.StatusNotModified && known != Validators{}:
		return Download{Validators: known, NotModified: true}, nil, nil
	case response.StatusCode != http.StatusOK:
		return Download{}, response, fmt.Errorf("the server answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	case response.ContentLength > c.MaxBytes:
		return Download{}, nil, ErrTooLarge
	}
	content, err := ReadAll(watched{response.Body, func() { watchdog.Reset(c.Stall) }}, c.MaxBytes)
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	} else if errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("the connection was dropped before the end of the file: %w", err)
	}
	return Download{Validators: validatorsOf(response.Header), Content: content}, nil, err
}

// validatorsOf keeps Last-Modified only if it is before the second of the answer.
// Otherwise the file could still change and keep that time.
func validatorsOf(header http.Header) Validators {
	v := Validators{ETag: header.Get("ETag")}
	modified, err := http.ParseTime(header.Get("Last-Modified"))
	if now, noDate := http.ParseTime(header.Get("Date")); err == nil && noDate == nil && modified.Before(now) {
		v.LastModified = header.Get("Last-Modified")
	}
	return v
}

type watched struct {
	io.Reader
	alive func()
}

func (w watched) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	w.alive()
	return n, err
}

// ReadAll reads a stream of unknown length, or returns ErrTooLarge. Past 32 MiB it
// goes through a temporary file, so that an endless one is refused in little memory.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	const inMemory = 32 << 20
	r = io.LimitReader(r, limit+1)
	head, err := io.ReadAll(io.LimitReader(r, inMemory))
	if int64(len(head)) > limit {
		return nil, ErrTooLarge
	}
	if err != nil || len(head) < inMemory {
		return head, err
	}
	spool, err := os.CreateTemp("", "poolplan-download-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(spool.Name()) // at once where the system allows, so that a kill leaves nothing
	defer func() { _, _ = spool.Close(), os.Remove(spool.Name()) }()
	size, err := io.Copy(spool, r)
	if err != nil {
		return nil, err
	}
	if inMemory+size > limit {
		return nil, ErrTooLarge
	}
	content := append(make([]byte, 0, inMemory+size), head...)[:inMemory+size]
	_, err = spool.ReadAt(content[inMemory:], 0)
	return content, err
}
