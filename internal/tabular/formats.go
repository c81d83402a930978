package tabular

import (
	"context"
	"errors"
	"os"
)

var errFormat = errors.New("only CSV can be read")

func openParquet(*os.File) (decoder, Info, error)               { return nil, Info{}, errFormat }
func openWorkbook(*os.File, Spec) (decoder, Info, error)        { return nil, Info{}, errFormat }
func openPostgres(context.Context, Spec) (decoder, Info, error) { return nil, Info{}, errFormat }
