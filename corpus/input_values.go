package corpus

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"github.com/musketlang/musket/semantics/syntax"
)

// InputValues is a syntax.Choice in source syntax. In JSON it is an object, whose keys keep
// the order of the file's headers.
type InputValues []NamedValue

// NamedValue is an input and its value.
type NamedValue struct{ Name, Value string }

// ValuesOf converts a choice, with each name once. It is nil for no inputs.
func ValuesOf(choice syntax.Choice) (values InputValues) {
	for _, setting := range choice {
		if !slices.ContainsFunc(values, func(v NamedValue) bool { return v.Name == setting.Name }) {
			values = append(values, NamedValue{setting.Name, setting.Value.String()})
		}
	}
	return values
}

// Settings spells each as --input takes it.
func (v InputValues) Settings() (settings []string) {
	for _, input := range v {
		settings = append(settings, input.Name+"="+input.Value)
	}
	return settings
}

// MarshalJSON writes the object.
func (v InputValues) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(v))
	for i, input := range v {
		member, err := json.Marshal(map[string]string{input.Name: input.Value})
		if err != nil {
			return nil, err
		}
		members[i] = member[1 : len(member)-1]
	}
	return slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}")), nil
}

// UnmarshalJSON reads the object.
func (v *InputValues) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if opener, err := decoder.Token(); err != nil || opener != json.Delim('{') {
		return errors.New("inputs must be an object")
	}
	*v = nil
	for decoder.More() {
		var input NamedValue
		key, err := decoder.Token()
		if err == nil {
			input.Name, _ = key.(string)
			err = decoder.Decode(&input.Value)
		}
		if err != nil {
			return err
		}
		*v = append(*v, input)
	}
	return nil
}
