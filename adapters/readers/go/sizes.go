package main

import "go/types"

// gcSizes lays types out as Go's compiler does. Before Go 1.22, types.SizesFor leaves out the padding at a struct's end.
type gcSizes struct{ word int64 }

func fieldsOf(record *types.Struct) []*types.Var {
	fields := make([]*types.Var, record.NumFields())
	for i := range fields {
		fields[i] = record.Field(i)
	}
	return fields
}

func roundUp(value, multiple int64) int64 {
	return (value + multiple - 1) / multiple * multiple
}

// Alignof never gives more than a word, so a 32-bit machine aligns 64-bit integers to 4. Only atomic ones are excepted.
func (s gcSizes) Alignof(t types.Type) int64 {
	if named, ok := t.(*types.Named); ok && named.String() == "sync/atomic.align64" {
		return 8
	}
	switch shape := t.Underlying().(type) {
	case *types.Array:
		return s.Alignof(shape.Elem())
	case *types.Struct:
		align := int64(1)
		for _, field := range fieldsOf(shape) {
			if own := s.Alignof(field.Type()); own > align {
				align = own
			}
		}
		return align
	}
	return (&types.StdSizes{WordSize: s.word, MaxAlign: s.word}).Alignof(t)
}

func (s gcSizes) Offsetsof(fields []*types.Var) []int64 {
	offsets := make([]int64, len(fields))
	end := int64(0)
	for i, field := range fields {
		offsets[i] = roundUp(end, s.Alignof(field.Type()))
		end = offsets[i] + s.Sizeof(field.Type())
	}
	return offsets
}

func (s gcSizes) Sizeof(t types.Type) int64 {
	switch shape := t.Underlying().(type) {
	case *types.Array:
		return shape.Len() * s.Sizeof(shape.Elem())
	case *types.Struct:
		fields := fieldsOf(shape)
		if len(fields) == 0 {
			return 0
		}
		offset, size := s.Offsetsof(fields)[len(fields)-1], s.Sizeof(fields[len(fields)-1].Type())
		// An empty last field gets a byte, so that its address stays inside the struct.
		if size == 0 && offset > 0 {
			size = 1
		}
		return roundUp(offset+size, s.Alignof(t))
	}
	return (&types.StdSizes{WordSize: s.word, MaxAlign: s.word}).Sizeof(t)
}
