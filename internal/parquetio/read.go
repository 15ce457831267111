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

const batchRows = 1024

// Each gives visit each row as text, until it returns false. A null is "", and a
// date or an instant is written as in ISO 8601. The row is reused.
func (r *Reader) Each(visit func(row []string) bool) error {
	row, batches := make([]string, len(r.columns)), make([][]string, len(r.columns))
	for g := range r.file.NumRowGroups() {
		chunks, err := r.chunks(g)
		if err != nil {
			return err
		}
		for left := r.file.RowGroup(g).NumRows(); left > 0; left -= batchRows {
			rows := int(min(left, batchRows))
			for i, chunk := range chunks {
				if batches[i], err = readText(chunk, rows); err != nil {
					return fmt.Errorf("column %s: %w", r.Names[i], err)
				}
			}
			for n := range rows {
				for i := range row {
					row[i] = batches[i][n]
				}
				if !visit(row) {
					return nil
				}
			}
		}
	}
	return nil
}

func (r *Reader) chunks(group int) (chunks []file.ColumnChunkReader, err error) {
	defer recovered(&err)
	for _, c := range r.columns {
		chunk, err := r.file.RowGroup(group).Column(c)
		if err != nil {
			return nil, err
		}
		chunks = append(chunks, chunk)
	}
	return chunks, nil
}

func readText(chunk file.ColumnChunkReader, rows int) (cells []string, err error) {
	defer recovered(&err)
	logical := chunk.Descriptor().LogicalType()
	switch c := chunk.(type) {
	case *file.BooleanColumnChunkReader:
		return readBatch(c, c.ReadBatch, rows, strconv.FormatBool)
	case *file.Int32ColumnChunkReader:
		return readBatch(c, c.ReadBatch, rows, func(v int32) string { return integerText(int64(v), logical) })
	case *file.Int64ColumnChunkReader:
		return readBatch(c, c.ReadBatch, rows, func(v int64) string { return integerText(v, logical) })
	case *file.Int96ColumnChunkReader:
		return readBatch(c, c.ReadBatch, rows, func(v parquet.Int96) string { return v.ToTime().Format(time.DateTime) })
	case *file.Float32ColumnChunkReader:
		return readBatch(c, c.ReadBatch, rows, func(v float32) string { return realText(float64(v), 32) })
	case *file.Float64ColumnChunkReader:
		return readBatch(c, c.ReadBatch, rows, func(v float64) string { return realText(v, 64) })
	case *file.ByteArrayColumnChunkReader:
		return readBatch(c, c.ReadBatch, rows, func(v parquet.ByteArray) string { return bytesText(v, logical) })
	case *file.FixedLenByteArrayColumnChunkReader:
		return readBatch(c, c.ReadBatch, rows, func(v parquet.FixedLenByteArray) string { return bytesText(v, logical) })
	}
	return nil, fmt.Errorf("unknown type %s", chunk.Type())
}

// readBatch reads one row at a time, because Arrow reuses a page's memory for the
// next one while values that it has returned still point into it.
func readBatch[T any](chunk file.ColumnChunkReader, read func(int64, []T, []int16, []int16) (int64, int, error),
	rows int, text func(T) string,
) ([]string, error) {
	cells, value, level := make([]string, rows), make([]T, 1), make([]int16, 1)
	for i := range cells {
		levels, values, err := read(1, value, level, nil)
		if err == nil && levels != 1 { // Arrow can swallow the error (GH-43860)
			err = errors.Join(errors.New("it has fewer values than rows"), chunk.Err())
		}
		if err != nil {
			return nil, err
		}
		if values == 1 {
			cells[i] = text(value[0])
		}
	}
	return cells, nil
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
