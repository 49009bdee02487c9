// expect: rejected
// why: A collection may hold one object twice, or one that has a name of its own.
import scala.collection.mutable

object Shared {
  case class Cell(var n: Int)

  def copied(cell: Cell): Int = {
    val cells = List(cell, cell).toArray
    cells(0).n = 1 // error: `cells`
    cells(1).n // error: may share
  }

  def tabulated(): Int = {
    val row = Array(0)
    val grid = Array.tabulate(2)(_ => row)
    grid(0)(0) = 1 // error: two parts of `grid`
    grid(1)(0)
  }

  def appended(cell: Cell): Int = {
    val cells = mutable.ListBuffer(cell)
    cell.n = 1
    cells(0).n // error: may share
  }

  def padded(): Int = {
    val cells = Array.empty[Cell].padTo(2, Cell(0))
    cells(0).n = 1 // error: two parts of `cells`
    cells(1).n
  }
}
