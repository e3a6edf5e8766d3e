package campaign

import (
	"context"
	"errors"
)

func (c *Campaign) writeLog(context.Context, *run, string) error {
	return errors.New("write_log is not available")
}
