//go:build !unix

package pgtest

import "syscall"

func account(string) (*syscall.SysProcAttr, error) { return &syscall.SysProcAttr{}, nil }
