package config

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

type schemaNode struct {
	Ref         string `json:"$ref"`
	Type        any
	Enum        []any
	Examples    []json.RawMessage
	Properties  map[string]schemaNode
	Definitions map[string]schemaNode
}

func TestSchemaAndReaderAgree(t *testing.T) {
	var top schemaNode
	if err := json.Unmarshal([]byte(Schema), &top); err != nil {
		t.Fatal(err)
	}
	samples := map[string]string{"string": `"2021"`, "number": "2021", "boolean": "true", "array": "[]", "object": "{}"}
	for _, scope := range []struct {
		node   schemaNode
		keys   []string
		format string
	}{
		{top, topKeys, `{%q: %s}`},
		{top.Definitions["fileGroup"], groupKeys, `{"hlsl.fileGroups": [{"files": [], %q: %s}]}`},
		{top.Definitions["variant"], variantKeys, `{"hlsl.variants": [{"name": "Base"}, {"name": "v", %q: %s}]}`},
	} {
		expectEqual(t, slices.Sorted(maps.Keys(scope.node.Properties)), slices.Sorted(slices.Values(scope.keys)))
		for key, property := range scope.node.Properties {
			if name, ok := strings.CutPrefix(property.Ref, "#/definitions/"); ok {
				property = top.Definitions[name]
			}
			errorsOf := func(value any) []*Error { return settingsOf(t, fmt.Sprintf(scope.format, key, value)).Errors }
			valid := property.Examples[:1]
			for _, value := range property.Enum {
				encoded, _ := json.Marshal(value)
				valid = append(valid, encoded)
			}
			for _, value := range valid {
				if errors := errorsOf(value); len(errors) > 0 {
					t.Errorf("%s: the reader rejects %s: %v", key, value, errors)
				}
			}
			for kind, sample := range samples {
				rejectsType := slices.ContainsFunc(errorsOf(sample), func(e *Error) bool { return strings.Contains(e.Message, "must be") })
				if allowed := strings.Contains(fmt.Sprint(property.Type), kind); allowed == rejectsType {
					t.Errorf("%s: the schema and the reader disagree on a value of type %s", key, kind)
				}
			}
		}
	}
	expectEqual(t, fmt.Sprint(top.Definitions["targetProfile"].Enum), fmt.Sprint(Profiles()))
	if quoted, _ := json.Marshal(levels); !strings.Contains(strings.ReplaceAll(Schema, " ", ""), string(quoted)) {
		t.Errorf("the schema lacks the levels %s", quoted)
	}
}
