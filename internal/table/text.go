package table

import (
	"regexp"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// A Language is one that the workbook speaks.
type Language string

// The languages.
const (
	English Language = "en"
	French  Language = "fr"
)

// A Text is something said in each language.
type Text struct{ EN, FR string }

// T returns a text from its English and its French.
func T(en, fr string) Text { return Text{en, fr} }

// Same returns a text that is the same in each language.
func Same(s string) Text { return Text{s, s} }

// In returns the text in a language.
func (t Text) In(l Language) string {
	if l == French {
		return t.FR
	}
	return t.EN
}

// With fills the verbs of the text as fmt.Sprintf does, with each language's own
// way to write numbers. An argument may itself be a Text.
func (t Text) With(args ...any) Text {
	fill := func(l Language, tag language.Tag) string {
		own := make([]any, len(args))
		for i, arg := range args {
			if text, ok := arg.(Text); ok {
				arg = text.In(l)
			}
			own[i] = arg
		}
		return message.NewPrinter(tag).Sprintf(t.In(l), own...)
	}
	return Text{fill(English, language.English), beforePercent.ReplaceAllString(fill(French, language.French), "$1\u00a0%")}
}

// beforePercent finds the space in "31 %", at which French must not break a line.
var beforePercent = regexp.MustCompile(`(\d) %`)

// Join joins texts with a separator, leaving out the empty ones.
func Join(separator string, texts ...Text) Text {
	var joined Text
	for _, t := range texts {
		if joined == (Text{}) {
			joined = t
		} else if t != (Text{}) {
			joined = Text{joined.EN + separator + t.EN, joined.FR + separator + t.FR}
		}
	}
	return joined
}
