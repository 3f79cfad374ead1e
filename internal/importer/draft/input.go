package draft

import (
	"io/fs"

	"example.com/ecogen/internal/lang/source"
)

// An Input is what a reader is given. The file comes as bytes, since a pipe can
// be read only once, and is not decoded, since only its reader knows how.
type Input struct {
	Name   string // as the user gave it, for messages
	Data   []byte
	Folder fs.FS // the folder of the file, and all that a reader may open; nil if there is none
	System int   // which of a manuscript's systems, from 1; 0 for the first
}

// Head returns the first 256 KiB of the file's text, or "" if it is not text.
// It lets a sniffer see through UTF-16 without decoding a large file.
func (in *Input) Head() string {
	const size, widest = 1 << 18, 4 // a character takes four bytes in UTF-32
	file, err := source.DecodeText(in.Name, in.Data[:min(len(in.Data), widest*size)])
	if err != nil {
		return ""
	}
	return file.Text[:min(len(file.Text), size)]
}
