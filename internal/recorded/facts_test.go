package recorded

import (
	"slices"
	"testing"
)

func TestDXILInstructions(t *testing.T) {
	got := DXILInstructions(`
  %1 = call %dx.types.Handle @dx.op.createHandle(i32 57, i8 0, i32 0, i32 0, i1 false)
  %2 = call float @dx.op.calculateLOD.f32(i32 81, %dx.types.Handle %1, float 0x402FFAE140000000, float %u, float undef, float -0.000000e+00, i1 true)  ; note
declare float @dx.op.calculateLOD.f32(i32, float)`)
	if want := []string{"calculateLOD.f32(81, handle, 15.99, ?, undef, 0, true)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSPIRVInstructions(t *testing.T) {
	got := SPIRVInstructions(`
%a = OpConstant %int -2
%b = OpConstantComposite %v2int %a %a
%i = OpImage %type %combined
%r = OpImageFetch %v4float %i %p Lod|ConstOffset %a %b ; note
OpImageWrite %i %b %r None`)
	if want := []string{"OpImageFetch ? Lod|ConstOffset -2 (-2 -2)", "OpImageWrite (-2 -2) ?"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryRejectedCaseNamesItsPlace(t *testing.T) {
	for _, set := range Sets() {
		for _, c := range Cases(set) {
			if !c.Accepted() && (len(c.At) == 0 || c.Files[c.At[0].File] == "" || c.At[0].Line == 0) {
				t.Errorf("%s/%s: places %v", set, c.ID, c.At)
			}
		}
	}
}
