! A finite-element program that asks limen how reliable its structure is: a propped cantilever under
! a uniform load, in Euler-Bernoulli elements.
!   gfortran $(pkg-config --variable=fortran_sources limen) beam_host.f90 $(pkg-config --libs limen)
module beam_solver
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use limen, only: limen_points
   implicit none
   private
   public :: beam, analyse

   type :: beam
      real(dp) :: span ! m
      integer :: elements ! even, so that a node lies at mid-span
   end type

contains

   ! For the deflection and rotation of each end.
   pure function element_stiffness(rigidity, h) result(k)
      real(dp), intent(in) :: rigidity, h
      real(dp) :: k(4, 4)

      k = rigidity/h**3*reshape([12.0_dp, 6*h, -12.0_dp, 6*h, &
                                 6*h, 4*h**2, -6*h, 2*h**2, &
                                 -12.0_dp, -6*h, 12.0_dp, -6*h, &
                                 6*h, 2*h**2, -6*h, 4*h**2], [4, 4])
   end function

   ! Gaussian elimination, which turns the loads into displacements.
   pure subroutine solve(stiffness, values)
      real(dp), intent(inout) :: stiffness(:, :), values(:)
      real(dp) :: factor
      integer :: pivot, row

      do pivot = 1, size(values)
         do row = pivot + 1, size(values)
            factor = stiffness(row, pivot)/stiffness(pivot, pivot)
            stiffness(row, :) = stiffness(row, :) - factor*stiffness(pivot, :)
            values(row) = values(row) - factor*values(pivot)
         end do
      end do
      do row = size(values), 1, -1
         values(row) = values(row) - dot_product(stiffness(row, row + 1:), values(row + 1:))
         values(row) = values(row)/stiffness(row, row)
      end do
   end subroutine

   pure subroutine bend(mesh, rigidity, load, sag, moment)
      type(beam), intent(in) :: mesh
      real(dp), intent(in) :: rigidity, load
      real(dp), intent(out) :: sag, moment
      real(dp) :: stiffness(2*mesh%elements + 2, 2*mesh%elements + 2), values(2*mesh%elements + 2)
      real(dp) :: k(4, 4), nodal_loads(4), h
      integer :: fixed(3), i

      h = mesh%span/mesh%elements
      k = element_stiffness(rigidity, h)
      nodal_loads = load*h*[0.5_dp, h/12, 0.5_dp, -h/12]
      stiffness = 0
      values = 0
      do i = 1, 2*mesh%elements, 2
         stiffness(i:i + 3, i:i + 3) = stiffness(i:i + 3, i:i + 3) + k
         values(i:i + 3) = values(i:i + 3) + nodal_loads
      end do

      fixed = [1, 2, size(values) - 1]
      stiffness(fixed, :) = 0
      stiffness(:, fixed) = 0
      values(fixed) = 0
      do i = 1, size(fixed)
         stiffness(fixed(i), fixed(i)) = 1
      end do

      call solve(stiffness, values)
      sag = values(mesh%elements + 1)
      moment = nodal_loads(2) - dot_product(k(2, :), values(1:4))
   end subroutine

   ! The callback: E, I and q to the sag at mid-span and the moment at the fixed end.
   subroutine analyse(x, y, points)
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(inout) :: y(:, :)
      type(limen_points), intent(inout) :: points
      integer :: p

      select type (mesh => points%context)
       type is (beam)
         do p = 1, size(x, 2)
            if (x(1, p) > 0 .and. x(2, p) > 0) then
               call bend(mesh, x(1, p)*x(2, p), x(3, p), y(1, p), y(2, p))
            else
               call points%fail(p, 'E and I must be positive')
            end if
         end do
      end select
   end subroutine

end module

program beam_host
   use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
   use beam_solver
   use limen
   implicit none

   type(beam), target :: mesh = beam(span=8, elements=8)
   type(limen_problem) :: problem
   type(limen_result) :: result
   integer :: status, i

   call problem%create()
   call problem%add_variable('E', 'lognormal', 2.1e8_dp, 1.05e7_dp) ! kPa
   call problem%add_variable('I', 'lognormal', 8e-5_dp, 4e-6_dp) ! m4
   call problem%add_variable('q', 'lognormal', 10.0_dp, 2.0_dp) ! kN/m
   call problem%add_variable('Mp', 'lognormal', 170.0_dp, 17.0_dp) ! kN m
   call problem%add_callback('beam', ['E', 'I', 'q'], [character(6) :: 'sag', 'moment'], analyse, &
                             context=mesh)
   call problem%add_limit_state('deflection', '0.025 - beam.sag')
   call problem%add_limit_state('hinge', 'Mp - beam.moment')
   call problem%set_option('method', 'form')

   ! A call that fails is remembered, so testing the run is enough.
   call problem%run(result, status)
   do i = 1, result%warning_count()
      write (error_unit, '(2a)') 'warning: ', result%warning(i)
   end do
   if (status /= LIMEN_OK) write (error_unit, '(a)') result%message()
   do i = 1, result%key_count('/limit_states')
      call show(result%key('/limit_states', i))
   end do
   call result%destroy()
   call problem%destroy()
   if (status /= LIMEN_OK) error stop 1

contains

   subroutine show(name)
      character(*), intent(in) :: name

      print '(2a, f7.4)', name, ': beta', result%number('/limit_states/'//name//'/beta')
   end subroutine

end program
