// The classroom's parts of the floor.
import "./carry_on.js";
import "./copy.js";
import "./situation.js";
