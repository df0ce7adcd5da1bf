package buildfile

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"hlsl-lsp/internal/lazy"
)

// msbuild evaluates a Visual Studio project for one configuration. Properties have their names in lower case.
type msbuild struct {
	*reader
	imports    map[string]*element
	properties variables
	// defaults holds the metadata that ItemDefinitionGroup gives each kind of item.
	defaults map[string]map[string]string
	// groups holds the ItemDefinitionGroups and ItemGroups, which are evaluated after every property.
	groups []*element
	items  []*item
	// excluded holds the items that a 64-bit configuration leaves out. All configurations share it.
	excluded map[string]bool
}

type item struct {
	kind, name string
	line       int
	metadata   map[string]string
}

var configurationName = lazy.Regexp(`(?:==\s*'|Include=")([\w .-]+)\|([\w .-]+)['"]`)

const maxConfigurations = 32

// win32 is the platform that a project often lists and no longer builds, so its configurations are read last and trusted least.
const win32 = "Win32"

func readVisualStudio(r *reader) *Problem {
	project, problem := parseXML(r.file.Path, r.text)
	if problem != nil {
		return problem
	}
	var configurations [][2]string
	for _, match := range configurationName().FindAllStringSubmatch(r.text, -1) {
		if pair := [2]string{match[1], match[2]}; !slices.Contains(configurations, pair) && len(configurations) < maxConfigurations {
			configurations = append(configurations, pair)
		}
	}
	if configurations == nil {
		configurations = [][2]string{{"Release", "x64"}}
	}
	imports, excluded, dir := map[string]*element{}, map[string]bool{}, filepath.ToSlash(r.dir)
	isWin32 := func(pair [2]string) bool { return pair[1] == win32 }
	newer := slices.DeleteFunc(slices.Clone(configurations), isWin32)
	for _, pair := range append(newer, slices.DeleteFunc(configurations, func(pair [2]string) bool { return !isWin32(pair) })...) {
		m := &msbuild{reader: r, imports: imports, excluded: excluded, defaults: map[string]map[string]string{}, properties: variables{
			"configuration": pair[0], "platform": pair[1], "projectdir": dir + "/", "msbuildprojectdirectory": dir,
		}}
		m.importNearest("Directory.Build.props")
		m.readProperties(project)
		m.importNearest("Directory.Build.targets")
		m.readItems()
	}
	return nil
}

func (m *msbuild) readProperties(parent *element) {
	for _, e := range parent.children {
		holds, known := m.holds(e)
		switch {
		case !holds || !m.spend(e.text):
		case parent.name == "PropertyGroup":
			m.properties[strings.ToLower(e.name)] = m.valueOf(e, nil, known)
		case e.name == "Import":
			m.importFile(m.expand(e.attributes["Project"], e, nil))
		case e.name == "ItemDefinitionGroup" || e.name == "ItemGroup":
			m.groups = append(m.groups, e)
		case e.name == "PropertyGroup" && !known:
			m.underCondition(func() { m.readProperties(e) })
		case e.name == "PropertyGroup" || e.name == "ImportGroup":
			m.readProperties(e)
		}
	}
}

func (m *msbuild) importNearest(name string) {
	for dir := m.dir; filepath.Dir(dir) != dir; dir = filepath.Dir(dir) {
		if path, ok := m.index.Exactly(filepath.Join(dir, name)); ok {
			m.importFile(path)
			return
		}
	}
}

// importFile passes over a file that is not the project's own, or does not parse.
func (m *msbuild) importFile(name string) {
	path, found := m.locate(name)
	if !found || strings.HasSuffix(path, ".vcxitems") {
		return
	}
	if _, read := m.imports[path]; !read {
		m.imports[path] = readXML(path)
	}
	if imported := m.imports[path]; imported != nil {
		m.nested(func() { m.readProperties(imported) })
	}
}

func (m *msbuild) readItems() {
	for _, kind := range []string{"ItemDefinitionGroup", "ItemGroup"} {
		for _, group := range m.groups {
			_, known := m.holds(group)
			for _, e := range group.children {
				if holds, _ := m.holds(e); holds && group.name == kind && (e.name == "FxCompile" || e.name == "CustomBuild") {
					m.readItem(e, kind == "ItemDefinitionGroup", known)
				}
			}
		}
	}
	isWin32 := m.properties["platform"] == win32
	for _, it := range m.items {
		switch excluded := it.metadata["ExcludedFromBuild"]; {
		case excluded != "" && !strings.EqualFold(excluded, "false"):
			m.excluded[it.name] = m.excluded[it.name] || !isWin32
		case isWin32 && m.excluded[it.name]:
		case it.kind == "CustomBuild":
			newBatch(m.reader, it.metadata["Command"], it.line).runFrom(0)
			m.flow, m.dir = flow{}, m.file.Dir()
		default:
			m.compileItem(it.name, it.line, it.metadata)
		}
	}
}

func (m *msbuild) readItem(e *element, isDefinition, known bool) {
	if m.defaults[e.name] == nil {
		m.defaults[e.name] = map[string]string{}
	}
	if isDefinition {
		m.readMetadata(e, m.defaults[e.name], known)
		return
	}
	for _, name := range m.names(e, "Include") {
		dir, stem, suffix := fileParts(name)
		metadata := maps.Clone(m.defaults[e.name])
		maps.Copy(metadata, map[string]string{
			"Identity": name, "FullPath": m.absolute(name), "RelativeDir": dir, "Filename": stem, "Extension": suffix,
		})
		// A default may name the item, as in %(Filename).
		for key, value := range m.defaults[e.name] {
			metadata[key] = m.expand(value, e, metadata)
		}
		m.readMetadata(e, metadata, true)
		m.items = append(m.items, &item{e.name, name, e.line, metadata})
	}
	for _, name := range m.names(e, "Update") {
		m.steps += len(m.items)
		for _, it := range m.items {
			if it.kind == e.name && strings.EqualFold(m.absolute(it.name), m.absolute(name)) {
				m.readMetadata(e, it.metadata, known)
			}
		}
	}
}

func (m *msbuild) names(e *element, attribute string) (names []string) {
	for name := range strings.SplitSeq(m.expand(e.attributes[attribute], e, nil), ";") {
		if name = strings.TrimSpace(name); name != "" && m.spend(name) {
			names = append(names, m.glob(name)...)
		}
	}
	return names
}

func (m *msbuild) readMetadata(parent *element, metadata map[string]string, known bool) {
	for _, e := range parent.children {
		if holds, sure := m.holds(e); holds && m.spend(e.text) {
			metadata[e.name] = m.valueOf(e, metadata, known && sure)
		}
	}
}

func (m *msbuild) valueOf(e *element, metadata map[string]string, known bool) string {
	value := m.expand(strings.TrimSpace(e.text), e, metadata)
	if !known || m.conditional || len(value) > maxValue {
		return unknown(e.name)
	}
	return value
}

var msbuildReference = lazy.Regexp(`[$%@]\((?:[^()]|\([^()]*\))*\)`)

func (m *msbuild) expand(text string, in *element, metadata map[string]string) string {
	return msbuildReference().ReplaceAllStringFunc(text, func(use string) string {
		name := use[2 : len(use)-1]
		value, set := metadata[name]
		switch {
		case use[0] != '%' && strings.EqualFold(name, "MSBuildThisFileDirectory"):
			value = filepath.ToSlash(filepath.Dir(in.file)) + "/"
		case use[0] != '%':
			value = m.properties.get(strings.ToLower(name))
		case !set && name != in.name && metadata["Identity"] == "":
			value = use // This is a default, and the item will fill it in.
		case !set && name != in.name:
			value = unknown(name)
		}
		if !m.spend(value) {
			return ""
		}
		return value
	})
}

var (
	msbuildComparison = lazy.Regexp(`^\s*\(?\s*'([^']*)'\s*([=!])=\s*'([^']*)'\s*\)?\s*$`)
	msbuildOr         = lazy.Regexp(`(?i)\s+or\s+`)
	msbuildAnd        = lazy.Regexp(`(?i)\s+and\s+`)
)

// holds evaluates comparisons joined by And and Or. Any other condition may hold, and is not known.
func (m *msbuild) holds(e *element) (holds, known bool) {
	condition := e.attributes["Condition"]
	if strings.TrimSpace(condition) == "" {
		return true, true
	}
	if msbuildOr().MatchString(condition) && msbuildAnd().MatchString(condition) {
		return true, false
	}
	for _, alternative := range msbuildOr().Split(condition, -1) {
		all, sure := true, true
		for _, comparison := range msbuildAnd().Split(alternative, -1) {
			match := msbuildComparison().FindStringSubmatch(m.expand(comparison, e, nil))
			if match == nil || isUnknown(match[0]) {
				sure = false
			} else if strings.EqualFold(match[1], match[3]) != (match[2] == "=") {
				all = false
			}
		}
		holds, known = holds || all, known || all && sure
	}
	return holds, known || !holds
}

var itemStages = map[string]string{
	"vertex": "vs", "pixel": "ps", "compute": "cs", "geometry": "gs", "hull": "hs", "domain": "ds",
	"mesh": "ms", "amplification": "as", "library": "lib",
}

// compileItem takes the metadata of an FxCompile item. A model that is not set may come from a file that we lack.
func (r *reader) compileItem(name string, line int, metadata map[string]string) {
	args := []string{r.absolute(name), "-E", cmp.Or(metadata["EntryPointName"], "main")}
	if isUnknown(name) {
		args[0] = name
	}
	if stage := itemStages[strings.ToLower(metadata["ShaderType"])]; stage != "" {
		args = append(args, "-T", stage+"_"+strings.ReplaceAll(cmp.Or(metadata["ShaderModel"], newestVersion), ".", "_"))
	}
	for _, list := range [][2]string{{"-D", "PreprocessorDefinitions"}, {"-I", "AdditionalIncludeDirectories"}} {
		for value := range strings.SplitSeq(metadata[list[1]], ";") {
			if value = strings.TrimSpace(value); value != "" {
				args = append(args, list[0], value)
			}
		}
	}
	r.compile(append(args, splitWords(metadata["AdditionalOptions"], `"`)...), false, line)
}
