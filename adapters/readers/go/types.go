package main

import (
	"fmt"
	"go/types"
	"strings"
)

var scalars = map[types.BasicKind]string{
	types.Bool: "bool", types.Int: "intptr_t", types.Uint: "uintptr_t", types.Uintptr: "uintptr_t",
	types.Int8: "int8_t", types.Int16: "int16_t", types.Int32: "int32_t", types.Int64: "int64_t",
	types.Uint8: "uint8_t", types.Uint16: "uint16_t", types.Uint32: "uint32_t", types.Uint64: "uint64_t",
	types.Float32: "float", types.Float64: "double", types.UnsafePointer: "void *",
}

func (r *reader) listType(declared *types.TypeName) {
	if r.isGoOnly(declared) {
		return
	}
	if declared.IsAlias() {
		entry := object{"name": r.qualified(declared), "kind": "typedef", "type": r.nameOf(declared.Type())}
		entry["location"] = r.location(declared.Pos())
		r.types = append(r.types, entry)
		return
	}
	r.nameOf(declared.Type())
}

// isGoOnly tells the types that may have a C type's name without claiming its layout: a function type, a plain int that
// groups constants, and a friendly struct beside the one that Go's packages name with Raw in front.
func (r *reader) isGoOnly(declared *types.TypeName) bool {
	shape := declared.Type().Underlying()
	_, isFunction := shape.(*types.Signature)
	return isFunction || shape == types.Typ[types.Int] || r.own.Scope().Lookup("Raw"+declared.Name()) != nil
}

// nameOf gives a type its name in the JSON form, and has it described later, so that a cycle needs no care.
func (r *reader) nameOf(t types.Type) string {
	// From Go 1.23 on, an alias is a type of its own.
	if alias, ok := t.(interface{ Rhs() types.Type }); ok {
		return r.nameOf(alias.Rhs())
	}
	if pointer, ok := t.(*types.Pointer); ok {
		return r.nameOf(pointer.Elem()) + " *"
	}
	if name, ok := r.names[t]; ok {
		return name
	}
	entry := object{"name": fmt.Sprintf("#%d.%s", len(r.names), shortName(t)), "unlisted": true}
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() == r.own && !strings.Contains(named.String(), "[") {
		entry = object{"name": r.qualified(named.Obj()), "location": r.location(named.Obj().Pos())}
		entry["unlisted"] = r.isGoOnly(named.Obj())
	}
	r.names[t] = entry["name"].(string)
	r.types = append(r.types, entry)
	r.pending = append(r.pending, func() { r.describe(t, entry) })
	return r.names[t]
}

func shortName(t types.Type) string {
	switch t := t.(type) {
	case *types.Named:
		return t.Obj().Name()
	case *types.Basic:
		return t.Name()
	}
	return "struct {…}"
}

func (r *reader) describe(t types.Type, entry object) {
	if reason := whyNotC(t); reason != "" {
		entry["kind"], entry["reason"] = "unsupported", reason
		return
	}
	switch shape := t.Underlying().(type) {
	case *types.Basic:
		entry["kind"], entry["type"] = "typedef", scalars[shape.Kind()]
	case *types.Pointer:
		entry["kind"], entry["type"] = "typedef", r.nameOf(shape)
	case *types.Array:
		if t == types.Type(shape) {
			entry["kind"], entry["element"], entry["length"] = "array", r.nameOf(shape.Elem()), shape.Len()
		} else {
			entry["kind"], entry["type"] = "typedef", r.nameOf(shape)
		}
	case *types.Struct:
		fields := fieldsOf(shape)
		members := []object{}
		for i, offset := range r.sizes.Offsetsof(fields) {
			member := object{"name": fields[i].Name(), "type": r.nameOf(fields[i].Type()), "offsetBits": offset * 8}
			member["location"] = r.location(fields[i].Pos())
			members = append(members, member)
		}
		entry["kind"], entry["members"] = "struct", members
		entry["sizeBits"], entry["alignBits"] = r.sizes.Sizeof(t)*8, r.sizes.Alignof(t)*8
	}
}

// whyNotC says why a type has no counterpart in C's memory, or gives "" if it has one.
func whyNotC(t types.Type) string {
	switch shape := t.Underlying().(type) {
	case *types.Pointer:
		return ""
	case *types.Array:
		return whyNotC(shape.Elem())
	case *types.Struct:
		for _, field := range fieldsOf(shape) {
			if reason := whyNotC(field.Type()); reason != "" {
				return reason
			}
		}
		return ""
	case *types.Basic:
		if shape.Kind() == types.Invalid {
			return "it uses a type from cgo, or from a package that could not be read"
		}
		if scalars[shape.Kind()] != "" {
			return ""
		}
	}
	return "it holds a Go string, slice, map, function, interface or complex number, which C does not lay out"
}

// signature describes a C function. Strings, slices and functions are passed to C as pointers.
func (r *reader) signature(signature *types.Signature) object {
	passedAs := func(t types.Type) string {
		switch shape := t.Underlying().(type) {
		case *types.Slice:
			return r.nameOf(shape.Elem()) + " *"
		case *types.Signature:
			return "void *"
		}
		if types.Identical(t.Underlying(), types.Typ[types.String]) {
			return "char *"
		}
		return r.nameOf(t)
	}
	parameters := []string{}
	for i := 0; i < signature.Params().Len(); i++ {
		parameters = append(parameters, passedAs(signature.Params().At(i).Type()))
	}
	entry := object{"returns": "void", "parameters": parameters}
	if signature.Variadic() {
		entry["parameters"], entry["variadic"] = parameters[:len(parameters)-1], true
	}
	if signature.Results().Len() > 1 {
		entry["unsupported"] = "it has several results, which no C function has"
	} else if signature.Results().Len() == 1 {
		entry["returns"] = passedAs(signature.Results().At(0).Type())
	}
	return entry
}
