// Package pgurl reads the URL of a Postgres store without giving its password away.
package pgurl

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Parse reads a URL. Where an unescaped password may have been taken for some
// other part of it, the error quotes nothing.
func Parse(location string) (*pgx.ConnConfig, error) {
	u, err := url.Parse(location)
	if err != nil || strings.Contains(u.EscapedPath()+u.Fragment, "@") || u.Path == "" && u.Host != "" && strings.Contains(u.RawQuery, "@") {
		return nil, errors.New("the store's URL is not valid: write postgres://user@host:port/database, " +
			"and give the password in PGPASSWORD or ~/.pgpass, or percent-encode it")
	}
	config, err := pgx.ParseConfig(location)
	if err != nil {
		return nil, fmt.Errorf("the store's URL is not valid: %w", err)
	}
	return config, nil
}
