package golang

import "github.com/dave/jennifer/jen"

const module = "example.com/ecogen"

// Registry returns the file of package generated that lists the named models.
func Registry(names []string) ([]byte, error) {
	f := jen.NewFile("generated")
	f.HeaderComment(marker + " from the bundled models. DO NOT EDIT.")
	f.ImportName(module+"/analysis", "analysis")
	var entries []jen.Code
	for _, name := range names {
		path := module + "/generated/" + Folder(name)
		f.ImportName(path, packageName(name))
		entries = append(entries, lines(
			keyed("Name", jen.Qual(path, "Name")),
			keyed("States", jen.Qual(path, "StateNames").Call()),
			keyed("Params", jen.Qual(path, "ParamNames").Call()),
			keyed("New", jen.Func().Params(jen.Id("params").Add(floats())).Qual(module+"/analysis", "System").Block(
				jen.Return(jen.Qual(path, "New").Call(jen.Qual(path, "ParamsOf").Call(jen.Id("params"))))))))
	}
	f.Add(function("Models returns the bundled models in alphabetical order.").
		Id("Models").Params().Index().Id("Model").Block(jen.Return(jen.Index().Id("Model").Add(lines(entries...)))))
	return render(f)
}
