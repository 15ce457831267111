package lab

import (
	"testing"

	"github.com/poolplan/poolplan/internal/testkit/doctable"
)

func TestTableIsDocumented(t *testing.T) { doctable.Check(t, new(Answer).worklist()) }
