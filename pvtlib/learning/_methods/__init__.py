"""A file for each method, which fits, predicts, saves itself and writes its equation.

Importing a method lets model files hold it. A learner then joins every study too.
"""

import pvtlib.learning._methods.adapted
import pvtlib.learning._methods.ann
import pvtlib.learning._methods.bend
import pvtlib.learning._methods.blend
import pvtlib.learning._methods.consensus
import pvtlib.learning._methods.correlation
import pvtlib.learning._methods.curve
import pvtlib.learning._methods.equation
import pvtlib.learning._methods.formula
import pvtlib.learning._methods.gmdh
import pvtlib.learning._methods.gp
import pvtlib.learning._methods.held
import pvtlib.learning._methods.inverse
import pvtlib.learning._methods.matched
import pvtlib.learning._methods.residual
import pvtlib.learning._methods.stepwise
