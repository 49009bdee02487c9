// expect: rejected
import scala.math._

def wave(x: Double): Double = sin(x) // error: `sin` has no exact meaning
