// expect: rejected
// A language import is refused unless it only allows or forbids code.
import scala.language.`3.0-migration` // error: the language import

object Program { def test(): Unit = assert(true) }
