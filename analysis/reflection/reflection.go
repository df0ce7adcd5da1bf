// Package reflection is the one account of an entry point's interface, as the compiler's own reflection gives it:
//
//   - BindingsOf: its resources, and the registers that the source states or the compiler assigns.
//   - RulesFor and Resource.Layout: where values lie in constant and structured buffers.
//   - SignatureOf: its inputs and outputs, and the registers into which they are packed.
//   - RootSignatureOf: the root signature, with its static samplers.
//
// Each part is worked out when it is asked for, since only BindingsOf has to inline the entry point. Call them while the
// unit is lent. What they return never changes, so its own methods need no lock. Describe gathers all as plain values.
package reflection

import (
	"hlsl-lsp/analysis/flow"
	"hlsl-lsp/analysis/target"
	"hlsl-lsp/analysis/unit"
)

// compiledByFXC reports whether an entry point becomes DXBC. Without a stated target its model may not be the build's.
func compiledByFXC(t *target.Target, entry *flow.Entry) bool {
	return entry.Model < target.Model60 && !t.SPIRV
}

// HullOf is the hull shader of a patch-constant function, or nil.
func HullOf(u *unit.Unit, patchConstant *flow.Entry) *flow.Entry {
	for _, entry := range u.Entries {
		if !entry.PatchConstant && PatchConstantOf(u, entry) == patchConstant {
			return entry
		}
	}
	return nil
}

// PatchConstantOf is the patch-constant function of a hull shader, or nil.
func PatchConstantOf(u *unit.Unit, hull *flow.Entry) *flow.Entry {
	name := patchConstantName(hull)
	if name == "" {
		return nil
	}
	// Each hull shader adds one such entry, in their order, even if they name the same function.
	var functions []*flow.Entry
	hullsBefore, found := 0, false
	for _, entry := range u.Entries {
		switch {
		case entry == hull:
			found = true
		case entry.PatchConstant && entry.Function.Symbol.String() == name:
			functions = append(functions, entry)
		case !found && patchConstantName(entry) == name:
			hullsBefore++
		}
	}
	if hullsBefore < len(functions) {
		return functions[hullsBefore]
	}
	return nil
}

func patchConstantName(entry *flow.Entry) string {
	if entry.PatchConstant {
		return ""
	}
	return entry.Function.Symbol.Attribute("patchconstantfunc").Text()
}
