package catalog

// ElementRead is the subscript that reads a structured buffer. Only previews use it: the checker knows it as a built-in.
func (o *Object) ElementRead() *Overload {
	r := &row{op: OpLoad, returns: ReturnsTexel, traits: Subscripted, legacy: sm40}
	method := &Method{Name: "operator[]", Doc: "Reads an element of the buffer, or a field of one."}
	method.Overloads = []*Overload{o.overload(r, method, o.params(r, []Role{Location}))}
	return method.Overloads[0]
}
