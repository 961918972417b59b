package kernel

// An Objective is a model's optimisation problem, as the least value of a sum of parts that
// share no variable.
type Objective struct {
	// Maximum says that the sum is the negative of what the spec maximises.
	Maximum bool
	// Program has the constraints, and then a definition of a fresh variable for each part: the
	// left side minus the right is the part minus that variable. The constant after the model's
	// parameters is added to one side of each equation, and is how far it may be missed.
	Program    *Program
	Relaxation *Relaxation // of Program, or nil
	// Parts has each variable's part. It is -1 for one that is the objective itself,
	// and that Program does without.
	Parts []int32
	// Limits are domains that take the place of constraints on one variable.
	Limits []Limit
	// Integers counts the first source constraints, which only say that a variable is an integer.
	Integers int
	// Memberships are numbered by Program's source constraints. Both of their sides have the slack.
	Memberships []Membership
	Sublevels   []Sublevel
	// Convex, if set, says that there is one part, and that it is convex on all reals.
	Convex bool
	// Start, if not nil, is a point to try first. It has NaN for a variable without a guess.
	Start []float64
}

// A Sublevel is a box that holds every feasible point at which a part's value is at most Level, if the
// slack is at most Slack. It has bounds for that part's variables alone.
type Sublevel struct {
	Part         int32
	Level, Slack float64
	Box          Confinement
}

// A Limit is a part of a variable's declared domain.
type Limit struct {
	Variable int32
	Domain   Domain
}
