package reproduce

import (
	"testing"

	"github.com/poolplan/poolplan/internal/testkit/doctable"
)

func TestTableIsDocumented(t *testing.T) { doctable.Check(t, new(Reproduction).table()) }
