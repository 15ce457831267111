package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/poolplan/poolplan/data"
)

// ErrHeld is the answer for a folder that another process is writing to.
var ErrHeld = errors.New("another poolplan process holds the folder")

// A Folder is an output folder that this process holds.
type Folder struct {
	Dir  string
	lock *flock.Flock
}

// Make creates an output folder if there is none.
func Make(dir string) error {
	if info, err := os.Stat(dir); dir == "" || err == nil && !info.IsDir() {
		return data.Refuse("--out", 0, "%q is not a folder", dir)
	}
	return os.MkdirAll(dir, 0o777)
}

// Hold creates a folder if need be, and locks it. The lock is the system's, so it
// ends with the process, however that ends.
func Hold(dir string) (*Folder, error) {
	if err := Make(dir); err != nil {
		return nil, err
	}
	for {
		lock := flock.New(filepath.Join(dir, ".poolplan.lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		held, err := lock.TryLock()
		if errors.Is(err, errors.ErrUnsupported) { // as on some clusters
			return &Folder{dir, lock}, nil
		}
		if err != nil {
			return nil, fmt.Errorf("locking %s: %w", dir, err)
		}
		if !held {
			return nil, fmt.Errorf("%s: %w", dir, ErrHeld)
		}
		// The last holder may have removed the file between its opening and its locking here.
		locked, err := lock.Stat()
		if named, gone := os.Stat(lock.Path()); err == nil && gone == nil && os.SameFile(locked, named) {
			return &Folder{dir, lock}, nil
		}
		if err := errors.Join(err, lock.Unlock()); err != nil {
			return nil, err
		}
	}
}

// Release lets other processes have the folder.
func (f *Folder) Release() {
	_, _ = os.Remove(f.lock.Path()), f.lock.Unlock()
}
