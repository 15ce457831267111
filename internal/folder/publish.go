package folder

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/poolplan/poolplan/data"
)

// staging holds a bundle until all of it is written.
const staging = TempPrefix + "results"

// Previous returns the manifest of the results that a command would replace in a
// folder, which is empty if there are none. It refuses those of a command that
// keeps a folder to itself, and those of a later release.
func Previous(dir, command string) (Header, error) {
	var h Header
	path := filepath.Join(dir, ManifestName)
	err := ReadJSON(path, &h)
	interchangeable := func(command string) bool { return command == "run" || command == "reproduce" }
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return h, nil
	case err != nil:
		return h, err
	case h.ProgramVersion == "" || h.Command == "":
		return h, Foreign(path)
	case h.Command != command && (!interchangeable(h.Command) || !interchangeable(command)):
		return h, data.Refuse(dir, 0, "it holds the results of poolplan %s: choose another folder with --out", h.Command)
	}
	return h, nil
}

// Publish replaces the folder's earlier results with the bundle. If it fails, they stay as they were.
func (f *Folder) Publish(ctx context.Context, b Bundle) error {
	stage := filepath.Join(f.Dir, staging)
	// A staged manifest means that a process was killed while it moved whole results in.
	if _, err := os.Stat(filepath.Join(stage, ManifestName)); err == nil {
		if err := f.moveIn(stage); err != nil {
			return err
		}
	}
	names := make([]string, len(b.Files))
	for i, file := range b.Files {
		names[i] = file.Name
	}
	if _, err := f.replaceable(b.Command, names); err != nil {
		return err
	}
	if err := os.RemoveAll(stage); err != nil {
		return err
	}
	if err := b.WriteTo(ctx, stage); err != nil {
		return errors.Join(err, os.RemoveAll(stage))
	}
	return f.moveIn(stage)
}

// replaceable returns the earlier outputs that are still as they were written, and
// refuses if any of the names is taken by another file.
func (f *Folder) replaceable(command string, names []string) ([]Output, error) {
	previous, err := Previous(f.Dir, command)
	if err != nil {
		return nil, err
	}
	ours := slices.DeleteFunc(previous.Outputs, func(o Output) bool { return !o.Holds(f.Dir) })
	for _, name := range names {
		path := filepath.Join(f.Dir, name)
		if _, err := os.Lstat(path); err == nil && !slices.ContainsFunc(ours, func(o Output) bool { return o.Name == name }) {
			return nil, Foreign(path)
		}
	}
	return ours, nil
}

// moveIn removes the earlier outputs that have no successor, and moves the staged
// ones into the folder, the manifest last. It can be run again after a kill.
func (f *Folder) moveIn(stage string) error {
	var staged Header
	if err := ReadJSON(filepath.Join(stage, ManifestName), &staged); err != nil {
		return err
	}
	var waiting []string
	for _, o := range staged.Outputs {
		if _, err := os.Lstat(filepath.Join(stage, o.Name)); err == nil {
			waiting = append(waiting, o.Name)
		}
	}
	earlier, err := f.replaceable(staged.Command, waiting)
	if err != nil {
		return err
	}
	for _, old := range earlier {
		if !slices.ContainsFunc(staged.Outputs, func(o Output) bool { return o.Name == old.Name }) {
			if err := os.Remove(filepath.Join(f.Dir, old.Name)); err != nil {
				return err
			}
		}
	}
	for _, name := range append(waiting, ManifestName) {
		if err := os.Rename(filepath.Join(stage, name), filepath.Join(f.Dir, name)); err != nil {
			return err
		}
	}
	Sync(f.Dir)
	return os.RemoveAll(stage)
}
