package source

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// MaxBytes is the size of the largest file that Decode reads.
const MaxBytes = 4 << 20

// Decode reads UTF-8, UTF-16 or Windows-1252, and removes the differences that
// a reader cannot see: line ends, kinds of space, zero-width marks and the
// ways to compose an accent. Its error is a Diagnostics.
func Decode(name string, data []byte) (*File, error) {
	if err := CheckSize(name, data, MaxBytes); err != nil {
		return nil, err
	}
	return DecodeText(name, data)
}

// CheckSize refuses a file of more than limit bytes. Its error is a Diagnostics.
func CheckSize(name string, data []byte, limit int) error {
	if len(data) > limit {
		return refuse(name, TooLarge, fmt.Sprintf("the file is larger than the limit of %d MiB", limit>>20), "")
	}
	return nil
}

// DecodeText is Decode for a file whose size has been checked.
func DecodeText(name string, data []byte) (*File, error) { return decode(name, data, plain) }

// DecodeXML is DecodeText, except that it never turns text into markup: ’ and ＜ stay as they are.
func DecodeXML(name string, data []byte) (*File, error) {
	return decode(name, data, func(r rune) rune {
		if p := plain(r); !strings.ContainsRune(`<>&'"`, p) {
			return p
		}
		return r
	})
}

func refuse(name string, code Code, message, hint string) error {
	return Diagnostics{{File: &File{Name: name}, Code: code, Message: message, Hint: hint}}
}

func decode(name string, data []byte, ordinary func(rune) rune) (*File, error) {
	var err error
	if e := detect(data); e != nil {
		data, err = e.NewDecoder().Bytes(data)
	} else if !utf8.Valid(data) {
		data = fromWindows(data)
	}
	data = bytes.TrimRight(data, "\x00\x1a") // padding, and the end-of-file mark of DOS
	if err != nil || bytes.IndexByte(data, 0) >= 0 || bytes.HasPrefix(data, []byte("%PDF-")) || bytes.HasPrefix(data, []byte(`{\rtf`)) {
		return nil, refuse(name, NotText, "this is not a plain text file", "save it as plain text, in UTF-8")
	}
	text := lineEnds.Replace(string(data))
	return &File{Name: name, Text: norm.NFC.String(strings.Map(ordinary, text))}, nil
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// detect returns the encoding of data, or nil if its unit is the byte.
func detect(data []byte) encoding.Encoding {
	// Without a mark, UTF-16 shows by the zero high bytes of its ASCII characters.
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	wide := func(side int) bool { return zeros[side] > len(data)/8 && zeros[side] > 4*zeros[1-side] }
	marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\xff\xfe"), marked("\xfe\xff"), wide(1):
		return utf.UTF16(utf.LittleEndian, utf.UseBOM)
	case wide(0):
		return utf.UTF16(utf.BigEndian, utf.UseBOM)
	}
	return nil
}

// fromWindows reads each line that is not UTF-8 as Windows-1252, so that a
// file which has passed through two editors keeps its Greek letters.
func fromWindows(data []byte) []byte {
	var text []byte
	for line := range bytes.Lines(bytes.TrimPrefix(data, []byte("\uFEFF"))) {
		if utf8.Valid(line) {
			text = append(text, line...)
			continue
		}
		for _, b := range line {
			text = utf8.AppendRune(text, charmap.Windows1252.DecodeByte(b))
		}
	}
	return text
}

// plain maps a character to its ordinary form, or to -1 if it is invisible.
func plain(r rune) rune {
	switch {
	case r == '\n' || r == '\t':
		return r
	case r == '\u0085' || r == '\u2028' || r == '\u2029':
		return '\n'
	case unicode.IsSpace(r):
		return ' '
	case r < utf8.RuneSelf:
		return r
	case r == '\u2062': // the invisible times of MathML
		return ' '
	case r == '‘' || r == '’':
		return '\''
	case '！' <= r && r <= '～': // the full-width forms of East Asian keyboards
		return r - '！' + '!'
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector):
		return -1
	}
	return r
}
