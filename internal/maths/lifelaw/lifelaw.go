// Package lifelaw holds the life distributions beyond the common ones of package
// life, and those that are made from others.
//
// With a field outside its range the methods return NaN or a meaningless number, and never panic.
package lifelaw
