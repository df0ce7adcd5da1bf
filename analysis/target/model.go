package target

import "strconv"

// Model is a shader model, ordered from oldest to newest.
type Model uint8

// The models. The major version is the high digit in hexadecimal.
const (
	Model20 Model = 0x20
	Model30 Model = 0x30
	Model40 Model = 0x40
	Model41 Model = 0x41
	Model50 Model = 0x50
	Model51 Model = 0x51
	Model60 Model = 0x60
	Model61 Model = 0x61
	Model62 Model = 0x62
	Model63 Model = 0x63
	Model64 Model = 0x64
	Model65 Model = 0x65
	Model66 Model = 0x66
	Model67 Model = 0x67
	Model68 Model = 0x68
	Model69 Model = 0x69

	// Newest is assumed where no model is stated.
	Newest = Model69
)

// Major is the number before the point.
func (m Model) Major() int { return int(m >> 4) }

// Minor is the number after the point.
func (m Model) Minor() int { return int(m & 0xf) }

// String writes the model as "6.6".
func (m Model) String() string { return strconv.Itoa(m.Major()) + "." + strconv.Itoa(m.Minor()) }
