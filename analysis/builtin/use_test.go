package builtin

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryAttributeAndSemanticHasItsUse(t *testing.T) {
	for i := range attributes {
		if attributes[i].Use() == nil {
			t.Errorf("[%s] has no use", attributes[i].Name)
		}
	}
	for _, semantic := range semantics {
		if _, found := semanticUses[semantic.Name]; !found {
			t.Errorf("%s has no use", semantic.Name)
		}
	}
	if len(attributeUses()) != len(attributes) || len(semanticUses) != len(semantics) {
		t.Error("a use names nothing")
	}
}

func TestEveryRowOfAvailabilityIsReached(t *testing.T) {
	var names []string
	for _, intrinsic := range Intrinsics() {
		names = append(names, intrinsic.Name)
	}
	for _, object := range Objects() {
		for _, method := range object.Methods {
			names = append(names, object.Name+"."+method.Name)
		}
	}
	for i := range availabilityRows {
		row := &availabilityRows[i]
		for pattern := range strings.FieldsSeq(row.names) {
			if !slices.ContainsFunc(names, func(name string) bool {
				return strings.HasPrefix(name, strings.TrimSuffix(pattern, "*")) && findAvailability(name) == &row.Availability
			}) {
				t.Errorf("%s matches nothing", pattern)
			}
		}
	}
}
