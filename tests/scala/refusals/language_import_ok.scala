// expect: valid
// A language import is refused unless it only allows or forbids code.
import scala.language.implicitConversions

object Program { def test(): Unit = assert(true) }
