package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/poolplan/poolplan/solve"
)

// The paper's Instance 1: the 54 people tested in the Nord on 30 March 2020.
func Example() {
	ctx := context.Background()
	solver, err := solve.New(ctx, solve.Problem{
		Groups: []solve.Group{
			{Risk: 19.0 / 80, Count: 18}, {Risk: 20.0 / 59, Count: 18}, {Risk: 10.0 / 27, Count: 4}, {Risk: 21.0 / 83, Count: 14},
		},
		Model:   solve.Model{Sensitivity: 0.7, Specificity: 0.95, Lambda: 0.8},
		MaxPool: 8,
	}, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := solver.Solve(ctx, solver.MinimalBudget())
	if err != nil {
		log.Fatal(err)
	}
	pools, _, largest := plan.Sizes()
	fmt.Printf("%s: budget %v, objective %.6f, %d pools of up to %d\n", plan.Status, plan.Budget, plan.Objective, pools, largest)
	// Output: optimal: budget 42, objective 6.295318, 14 pools of up to 8
}
