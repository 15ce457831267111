package data

import "fmt"

// An InputError is a fault in what the user gave: a file, a setting or an argument.
type InputError struct {
	Place string // a file, a variable or a flag; may be empty
	Line  int    // from 1, or 0 if the fault has no line
	Cause string
}

// Refuse returns an *InputError with a formatted cause.
func Refuse(place string, line int, format string, args ...any) error {
	return &InputError{place, line, fmt.Sprintf(format, args...)}
}

func (e *InputError) Error() string {
	switch {
	case e.Line > 0:
		return fmt.Sprintf("%s:%d: %s", e.Place, e.Line, e.Cause)
	case e.Place != "":
		return e.Place + ": " + e.Cause
	}
	return e.Cause
}
