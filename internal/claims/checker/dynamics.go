package checker

import (
	"example.com/ecogen/internal/claims/dynamics"
	"example.com/ecogen/internal/lang/model"
)

// The claims on a scenario's trajectories and bifurcations.
var (
	converges   = &Checker{Kind: model.Converges, Test: (*dynamics.Judge).Converges}
	branchPoint = &Checker{Kind: model.BranchPoint, Test: (*dynamics.Judge).Bifurcation}
	fold        = &Checker{Kind: model.Fold, Test: (*dynamics.Judge).Bifurcation}
	hopf        = &Checker{Kind: model.Hopf, Test: (*dynamics.Judge).Bifurcation}
	stableRange = &Checker{Kind: model.StableRange, Test: (*dynamics.Judge).StableRange}
)
