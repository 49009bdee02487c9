// expect: invalid
// confirmed: true
import stainless.lang._

def run(): Int = {
  var i = 0
  (while ({ i += 2; i <= 10 }) {
    decreases(10 - i)
    i -= 1
  }).invariant(2 <= i && i <= 11)
  i // fails: postcondition
}.ensuring(_ == 10)
