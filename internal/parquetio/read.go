package parquetio

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"
)

// A Reader reads the flat columns of a file. Lists are left out.
type Reader struct {
	Names []string
	Rows  int64
	Bytes int64 // once decompressed, as the file declares

	file    *file.Reader
	columns []int
}

// recovered turns one of Arrow's panics on a damaged file into an error.
func recovered(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

// NewReader reads the description of a file.
func NewReader(content []byte) (r *Reader, err error) {
	defer recovered(&err)
	f, err := file.NewParquetReader(bytes.NewReader(content))
	if err != nil {
		return nil, err
	}
	r = &Reader{file: f}
	for i := range f.MetaData().Schema.NumColumns() {
		if c := f.MetaData().Schema.Column(i); c.MaxRepetitionLevel() == 0 {
			r.Names, r.columns = append(r.Names, c.Path()), append(r.columns, i)
		}
	}
	for i := range f.NumRowGroups() {
		r.Rows += f.RowGroup(i).NumRows()
		r.Bytes += f.RowGroup(i).ByteSize()
	}
	if r.Rows != f.NumRows() {
		return nil, fmt.Errorf("it declares %d rows and holds %d", f.NumRows(), r.Rows)
	}
	return r, nil
}

// Each gives visit each row as text, until it returns false. A null is "", and a
// date or an instant is written as in ISO 8601. The row is reused.
func (r *Reader) Each(visit func(row []string) bool) error {
	row := make([]string, len(r.columns))
	for g := range r.file.NumRowGroups() {
		columns, err := r.open(g)
		if err != nil {
			return err
		}
		for range r.file.RowGroup(g).NumRows() {
			if err := readRow(columns, row); err != nil {
				return err
			}
			if !visit(row) {
				return nil
			}
		}
	}
	return nil
}

// A cells function returns the next cell of a column.
type cells func() (string, error)

func readRow(columns []cells, row []string) (err error) {
	defer recovered(&err)
	for i := 0; i < len(row) && err == nil; i++ {
		row[i], err = columns[i]()
	}
	return err
}

func (r *Reader) open(group int) (columns []cells, err error) {
	defer recovered(&err)
	for _, c := range r.columns {
		chunk, err := r.file.RowGroup(group).Column(c)
		if err != nil {
			return nil, err
		}
		columns = append(columns, asText(chunk))
	}
	return columns, nil
}

func asText(chunk file.ColumnChunkReader) cells {
	logical := chunk.Descriptor().LogicalType()
	switch c := chunk.(type) {
	case *file.BooleanColumnChunkReader:
		return oneByOne(c, c.ReadBatch, strconv.FormatBool)
	case *file.Int32ColumnChunkReader:
		return oneByOne(c, c.ReadBatch, func(v int32) string { return integerText(int64(v), logical) })
	case *file.Int64ColumnChunkReader:
		return oneByOne(c, c.ReadBatch, func(v int64) string { return integerText(v, logical) })
	case *file.Int96ColumnChunkReader:
		return oneByOne(c, c.ReadBatch, func(v parquet.Int96) string { return v.ToTime().Format(time.DateTime) })
	case *file.Float32ColumnChunkReader:
		return oneByOne(c, c.ReadBatch, func(v float32) string { return realText(float64(v), 32) })
	case *file.Float64ColumnChunkReader:
		return oneByOne(c, c.ReadBatch, func(v float64) string { return realText(v, 64) })
	case *file.ByteArrayColumnChunkReader:
		return oneByOne(c, c.ReadBatch, func(v parquet.ByteArray) string { return bytesText(v, logical) })
	case *file.FixedLenByteArrayColumnChunkReader:
		return oneByOne(c, c.ReadBatch, func(v parquet.FixedLenByteArray) string { return bytesText(v, logical) })
	}
	return func() (string, error) { return "", fmt.Errorf("unknown type %s", chunk.Type()) }
}

// oneByOne reads batches of one, so that no value outlives the page that it points into.
func oneByOne[T any](chunk file.ColumnChunkReader, read func(int64, []T, []int16, []int16) (int64, int, error), text func(T) string) cells {
	value, level := make([]T, 1), make([]int16, 1)
	return func() (string, error) {
		levels, values, err := read(1, value, level, nil)
		if err == nil && levels != 1 { // Arrow can swallow the error (GH-43860)
			err = errors.Join(fmt.Errorf("column %s has fewer values than rows", chunk.Descriptor().Name()), chunk.Err())
		}
		if err != nil || values == 0 {
			return "", err
		}
		return text(value[0]), nil
	}
}

func realText(v float64, bits int) string {
	if math.Abs(v) > 1e18 {
		return strconv.FormatFloat(v, 'e', -1, bits)
	}
	return strconv.FormatFloat(v, 'f', -1, bits)
}

func integerText(v int64, logical schema.LogicalType) string {
	switch l := logical.(type) {
	case schema.DateLogicalType:
		return time.Unix(v*24*60*60, 0).UTC().Format(time.DateOnly)
	case *schema.TimestampLogicalType:
		perSecond := map[schema.TimeUnitType]int64{schema.TimeUnitMillis: 1e3, schema.TimeUnitMicros: 1e6, schema.TimeUnitNanos: 1e9}
		return time.Unix(v/perSecond[l.TimeUnit()], 0).UTC().Format(time.DateTime)
	case *schema.DecimalLogicalType:
		return fmt.Sprintf("%de-%d", v, l.Scale())
	}
	return strconv.FormatInt(v, 10)
}

func bytesText(v []byte, logical schema.LogicalType) string {
	decimal, ok := logical.(*schema.DecimalLogicalType)
	if !ok {
		return string(v)
	}
	n := new(big.Int).SetBytes(v)
	if len(v) > 0 && v[0] >= 0x80 { // two's complement
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(v))))
	}
	return fmt.Sprintf("%se-%d", n, decimal.Scale())
}
