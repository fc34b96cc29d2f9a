// Describes a Go package for one target, in the JSON form of docs/bindings-json.md. It uses Go's own type checker, and
// takes GOOS and GOARCH from the environment.
//
// Usage: read FOLDER TARGET.json OUTPUT.json
package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/build"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
)

type object = map[string]interface{}

const maxErrors = 5

func main() {
	folder := os.Args[1]
	if strings.HasSuffix(folder, ".go") {
		folder = filepath.Dir(folder)
	}
	var target struct{ PointerBits int64 }
	question, err := os.ReadFile(os.Args[2])
	check(err)
	check(json.Unmarshal(question, &target))
	r := &reader{files: token.NewFileSet(), sizes: gcSizes{target.PointerBits / 8}, names: map[types.Type]string{}}
	r.read(folder)
	answer, err := json.Marshal(object{
		"language": "go", "types": append([]object{}, r.types...), "functions": r.functions,
		"constants": r.constants, "notChecked": r.notChecked,
	})
	check(err)
	check(os.WriteFile(os.Args[3], answer, 0o600))
}

func check(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

type reader struct {
	files                                   *token.FileSet
	sizes                                   gcSizes
	own                                     *types.Package
	names                                   map[types.Type]string
	pending                                 []func()
	types, functions, constants, notChecked []object
}

func (r *reader) read(folder string) {
	files, usesCgo := r.parse(folder)
	if len(files) == 0 {
		return
	}
	config := types.Config{
		Importer: importer.ForCompiler(r.files, "source", nil), Sizes: r.sizes, IgnoreFuncBodies: true, FakeImportC: true,
		Error: func(err error) {
			// Without cgo, each name from C is an error. The types that use one are named as not checked.
			problem, ok := err.(types.Error)
			if ok && !problem.Soft && len(r.notChecked) < maxErrors && !(usesCgo && strings.Contains(problem.Msg, "C.")) {
				place := r.files.Position(problem.Pos)
				r.skip(fmt.Sprintf("%s:%d", filepath.Base(place.Filename), place.Line), problem.Msg)
			}
		},
	}
	r.own, _ = config.Check(files[0].Name.Name, r.files, files, nil)
	scope := r.own.Scope()
	for _, name := range scope.Names() {
		switch declared := scope.Lookup(name).(type) {
		case *types.TypeName:
			r.listType(declared)
		case *types.Const:
			r.listConstant(declared)
		}
	}
	r.listFunctions(files)
	for i := 0; i < len(r.pending); i++ {
		r.pending[i]()
	}
}

// parse gives the files whose names and build constraints fit the target.
func (r *reader) parse(folder string) (files []*ast.File, usesCgo bool) {
	build.Default.Dir = folder
	context := build.Default
	context.CgoEnabled = true
	found, err := context.ImportDir(folder, 0)
	if _, isEmpty := err.(*build.NoGoError); isEmpty {
		r.skip(filepath.Base(folder), "it has no Go files for "+context.GOOS+"/"+context.GOARCH)
	} else if err != nil && len(found.GoFiles) == 0 {
		check(err)
	}
	for _, name := range append(found.GoFiles, found.CgoFiles...) {
		file, err := parser.ParseFile(r.files, filepath.Join(folder, name), nil, parser.ParseComments)
		if err != nil {
			r.skip(name, err.Error())
		} else {
			files = append(files, file)
		}
	}
	return files, len(found.CgoFiles) > 0
}

func (r *reader) skip(name, problem string) {
	r.notChecked = append(r.notChecked, object{"name": name, "reason": "Go says: " + problem})
}

func (r *reader) location(pos token.Pos) object {
	place := r.files.Position(pos)
	return object{"file": place.Filename, "line": place.Line}
}

func (r *reader) listConstant(declared *types.Const) {
	basic, isBasic := declared.Type().Underlying().(*types.Basic)
	if !isBasic || basic.Info()&types.IsInteger == 0 || declared.Val().Kind() != constant.Int {
		return
	}
	entry := object{"name": r.qualified(declared), "value": declared.Val().ExactString(), "location": r.location(declared.Pos())}
	if basic.Info()&types.IsUntyped == 0 {
		entry["bits"] = r.sizes.Sizeof(basic) * 8
	}
	if named, ok := declared.Type().(*types.Named); ok && named.Obj().Pkg() == r.own {
		entry["enum"] = r.qualified(named.Obj())
	}
	r.constants = append(r.constants, entry)
}

func (r *reader) qualified(declared types.Object) string {
	return declared.Pkg().Path() + "." + declared.Name()
}

// listFunctions gives the variables that a library such as purego fills with C functions, and the functions that a
// directive imports. A function with a body is Go's own.
func (r *reader) listFunctions(files []*ast.File) {
	symbols := registeredSymbols(files)
	list := func(name *ast.Ident) {
		declared := r.own.Scope().Lookup(name.Name)
		if declared == nil {
			return
		}
		if signature, ok := declared.Type().Underlying().(*types.Signature); ok {
			entry := r.signature(signature)
			entry["name"], entry["location"], entry["symbols"] = r.qualified(declared), r.location(name.Pos()), symbols[name.Name]
			r.functions = append(r.functions, entry)
		}
	}
	for _, file := range files {
		ast.Inspect(file, func(node ast.Node) bool {
			switch declaration := node.(type) {
			case *ast.ValueSpec:
				for i := 0; i < len(declaration.Names) && len(declaration.Values) == 0; i++ {
					list(declaration.Names[i])
				}
			case *ast.FuncDecl:
				for i := 0; declaration.Body == nil && declaration.Doc != nil && i < len(declaration.Doc.List); i++ {
					words := strings.Fields(declaration.Doc.List[i].Text)
					if words[0] == "//go:wasmimport" || words[0] == "//extern" {
						symbols[declaration.Name.Name] = words[len(words)-1:]
						list(declaration.Name)
					}
				}
				return false
			}
			return true
		})
	}
}

// registeredSymbols finds each call like purego.RegisterLibFunc(&variable, library, "symbol").
func registeredSymbols(files []*ast.File) map[string][]string {
	symbols := map[string][]string{}
	for _, file := range files {
		ast.Inspect(file, func(node ast.Node) bool {
			if call, ok := node.(*ast.CallExpr); ok && len(call.Args) == 3 && strings.HasSuffix(types.ExprString(call.Fun), "RegisterLibFunc") {
				if symbol, ok := call.Args[2].(*ast.BasicLit); ok {
					symbols[strings.TrimPrefix(types.ExprString(call.Args[0]), "&")] = []string{strings.Trim(symbol.Value, "\"`")}
				}
			}
			return true
		})
	}
	return symbols
}
