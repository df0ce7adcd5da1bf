package buildfile

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"hlsl-lsp/analysis/source"
)

// element has its own name and those of its attributes in lower case, since MSBuild ignores case.
type element struct {
	name       string
	attributes map[string]string
	text       string
	children   []*element
	file       string
	line       int
}

// readXML is nil for a file that cannot be read or parsed.
func readXML(path string) *element {
	file, err := source.ReadFile(path)
	if err != nil {
		return nil
	}
	root, _ := parseXML(path, file.Text)
	return root
}

func parseXML(path, text string) (*element, *Problem) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	// The text is decoded already, whatever it says of its encoding.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	open := []*element{{}}
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		if mistake, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, &Problem{path, mistake.Line, "it is not XML: " + mistake.Msg}
		}
		top := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			e := &element{name: strings.ToLower(token.Name.Local), attributes: map[string]string{}, file: path, line: line}
			for _, attribute := range token.Attr {
				e.attributes[strings.ToLower(attribute.Name.Local)] = attribute.Value
			}
			top.children, open = append(top.children, e), append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if len(top.children) == 0 && len(top.text) <= maxValue {
				top.text += string(token)
			}
		}
		switch {
		case len(open) > maxDepth:
			return nil, &Problem{path, line, fmt.Sprintf("its elements pass the nesting limit of %d", maxDepth)}
		case errors.Is(err, io.EOF) && len(top.children) > 0:
			return top.children[0], nil
		case err != nil:
			return nil, &Problem{path, line, "it is not XML, or holds no element"}
		}
	}
}
