package cells

import (
	"context"
	"fmt"
	"time"

	"corestub/internal/bench/driver/child"
	"corestub/internal/network/settings"
	"corestub/internal/verdict/trace"
)

// level is how a UE hears a cell. The empty one is not known.
type level string

const (
	on   level = "on"
	weak level = "weak"
	off  level = "off"
)

type cell struct {
	settings.BenchCell
	fixed    bool
	level    level
	programs []*child.Process
}

// bringUp returns once the cell's base station is with the core, which takes a software radio many seconds.
func (r *running) bringUp(ctx context.Context, c *cell, to level, as trace.Cell) error {
	if err := r.turn(ctx, c, to); err != nil || r.bench.AwaitCell == nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if len(c.Run) > 0 {
		program := c.programs[0]
		go func() {
			select {
			case <-program.Done():
				stop(program.Errorf("has ended"))
			case <-ctx.Done():
			}
		}()
	}
	err := r.bench.AwaitCell(ctx, as)
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if err != nil {
		return fmt.Errorf("cell %s: %w", c.Name, err)
	}
	return nil
}

func (r *running) turn(ctx context.Context, c *cell, to level) (err error) {
	if c.fixed || c.level == to {
		return nil
	}
	c.level = ""
	switch {
	case len(c.Run) > 0 && to == off:
		c.stopPrograms()
	case len(c.Run) > 0:
		_, err = r.start(c, c.Run)
	case c.HasCommands():
		err = r.run(ctx, c, map[level][]string{on: c.On, weak: c.Weak, off: c.Off}[to])
	default:
		err = r.person.Do(ctx, c.task(to))
	}
	if err != nil {
		return fmt.Errorf("switching cell %s %s: %w", c.Name, to, err)
	}
	c.level = to
	return nil
}

func (c *cell) task(to level) string {
	task := fmt.Sprintf("switch the cell %s %s", c.Name, to)
	if c.Prompt != "" {
		task += " (" + c.Prompt + ")"
	}
	return child.Printable(task) + "."
}

// run leaves what a command has started in the background running, until the scenario ends.
func (r *running) run(ctx context.Context, c *cell, args []string) error {
	program, err := r.start(c, args)
	if err != nil {
		return err
	}
	if err = program.Wait(ctx, r.timeout); err != nil {
		program.Stop()
	}
	return err
}

func (r *running) start(c *cell, args []string) (*child.Process, error) {
	log := r.log.From("cell " + c.Name)
	log(time.Now().Format("15:04:05.000") + " running " + args[0])
	program, err := child.Start(args, log)
	if err == nil {
		c.programs = append(c.programs, program)
	}
	return program, err
}

func (c *cell) stopPrograms() {
	for _, program := range c.programs {
		program.Stop()
	}
	c.programs = nil
}
