! The limen engine (limen/limen.h) for Fortran 2008 hosts. Compile it with your own code:
!
!     gfortran limen_plugin.f90 limen.f90 host.f90 -llimen
!
! problem%NAME is limen_problem_NAME of that header, which is the specification, and result%NAME is
! limen_result_NAME. Trailing blanks are dropped from text, and indices count from 1. `status` may
! always be left out, since a call that fails is remembered and fails the run.
module limen
   use, intrinsic :: iso_c_binding
   use limen_plugin, only: limen_batch, limen_arrays, limen_gradients, limen_fail, limen_string
   implicit none
   private

   public :: limen_problem, limen_result, limen_points, limen_progress
   public :: limen_evaluate_routine, limen_gradient_routine, limen_progress_routine
   public :: limen_version, limen_status_name, limen_plugin_list, limen_plugin_describe

   integer, parameter, public :: LIMEN_OK = 0, LIMEN_NOT_CONVERGED = 1, LIMEN_INVALID = 2, &
                                 LIMEN_MODEL_FAILED = 3, LIMEN_INTERRUPTED = 130

   ! What a callback is given beside its arrays. `context` is that of add_callback.
   type :: limen_points
      class(*), pointer :: context => null()
      type(limen_batch), pointer, private :: batch => null()
      logical, private :: broken = .false.
   contains
      procedure :: fail => points_fail
      procedure :: abort => points_abort
   end type

   type :: limen_progress
      class(*), pointer :: context => null()
      character(:), allocatable :: method
      integer(c_int64_t) :: calls = 0, expected_calls = 0
      real(c_double) :: elapsed = 0, remaining = -1
   end type

   abstract interface
      ! x(n_inputs, n_points) and y(n_outputs, n_points). An output that is not set fails its point.
      subroutine limen_evaluate_routine(x, y, points)
         import :: c_double, limen_points
         real(c_double), intent(in) :: x(:, :)
         real(c_double), intent(inout) :: y(:, :)
         type(limen_points), intent(inout) :: points
      end subroutine

      ! Sets y too, and dy_dx(n_inputs, n_outputs, n_points).
      subroutine limen_gradient_routine(x, y, dy_dx, points)
         import :: c_double, limen_points
         real(c_double), intent(in) :: x(:, :)
         real(c_double), intent(inout) :: y(:, :), dy_dx(:, :, :)
         type(limen_points), intent(inout) :: points
      end subroutine

      subroutine limen_progress_routine(progress)
         import :: limen_progress
         type(limen_progress), intent(in) :: progress
      end subroutine
   end interface

   ! The host's routines, at an address that the library can keep.
   type :: binding
      procedure(limen_evaluate_routine), pointer, nopass :: evaluate => null()
      procedure(limen_gradient_routine), pointer, nopass :: gradient => null()
      procedure(limen_progress_routine), pointer, nopass :: report => null()
      class(*), pointer :: context => null()
      type(binding), pointer :: next => null()
   end type

   ! Both are handles: a copy refers to the same thing, and only one of the two is to be destroyed.
   type :: limen_problem
      private
      type(c_ptr) :: handle = c_null_ptr
      type(binding), pointer :: bindings => null()
   contains
      procedure :: create => problem_create
      procedure :: destroy => problem_destroy
      procedure :: message => problem_message
      procedure :: clear_error, load_file, load_text
      procedure :: add_constant, add_variable, add_correlation, add_limit_state, add_json
      procedure :: add_callback, set_progress
      procedure, private :: set_constant_text, set_constant_real
      procedure, private :: set_option_text, set_option_real, set_option_integer
      generic :: set_constant => set_constant_text, set_constant_real
      generic :: set_option => set_option_text, set_option_real, set_option_integer
      procedure :: run, check, write_fields, join_ranks, cancel, verify_plugin
   end type

   ! A routine that gives a result destroys the one that its argument held.
   type :: limen_result
      private
      type(c_ptr) :: handle = c_null_ptr
   contains
      procedure :: destroy => result_destroy
      procedure :: status => result_status
      procedure :: message => result_message
      procedure :: beta, pf, calls, warning_count, warning
      procedure :: number, string, key_count, key, json, summary
      procedure :: write => result_write
   end type

   type, bind(c) :: c_callback
      integer(c_size_t) :: size, n_inputs
      type(c_ptr) :: inputs
      integer(c_size_t) :: n_outputs
      type(c_ptr) :: outputs
      type(c_funptr) :: evaluate, gradient
      type(c_ptr) :: context
      integer(c_int32_t) :: reentrant, reserved
   end type

   type, bind(c) :: c_progress
      integer(c_size_t) :: size
      type(c_ptr) :: method
      integer(c_int64_t) :: calls, expected_calls
      real(c_double) :: elapsed, remaining
   end type

   interface
      type(c_ptr) function c_version() bind(c, name='limen_version')
         import
      end function

      type(c_ptr) function c_status_name(status) bind(c, name='limen_status_name')
         import
         integer(c_int), value :: status
      end function

      type(c_ptr) function c_problem_create() bind(c, name='limen_problem_create')
         import
      end function

      subroutine c_problem_destroy(problem) bind(c, name='limen_problem_destroy')
         import
         type(c_ptr), value :: problem
      end subroutine

      type(c_ptr) function c_problem_message(problem) bind(c, name='limen_problem_message')
         import
         type(c_ptr), value :: problem
      end function

      subroutine c_problem_clear_error(problem) bind(c, name='limen_problem_clear_error')
         import
         type(c_ptr), value :: problem
      end subroutine

      integer(c_int) function c_problem_load_file(problem, path) &
         bind(c, name='limen_problem_load_file')
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: path(*)
      end function

      integer(c_int) function c_problem_load_text(problem, text, folder) &
         bind(c, name='limen_problem_load_text')
         import
         type(c_ptr), value :: problem, folder
         character(kind=c_char), intent(in) :: text(*)
      end function

      integer(c_int) function c_problem_add_constant(problem, name, value) &
         bind(c, name='limen_problem_add_constant')
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: name(*)
         real(c_double), value :: value
      end function

      integer(c_int) function c_problem_add_variable(problem, name, dist, mean, std) &
         bind(c, name='limen_problem_add_variable')
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: name(*), dist(*)
         real(c_double), value :: mean, std
      end function

      integer(c_int) function c_problem_add_correlation(problem, first, second, coefficient) &
         bind(c, name='limen_problem_add_correlation')
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: first(*), second(*)
         real(c_double), value :: coefficient
      end function

      integer(c_int) function c_problem_add_limit_state(problem, name, expression) &
         bind(c, name='limen_problem_add_limit_state')
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: name(*), expression(*)
      end function

      integer(c_int) function c_problem_add_json(problem, section, name, json) &
         bind(c, name='limen_problem_add_json')
         import
         type(c_ptr), value :: problem, section
         character(kind=c_char), intent(in) :: name(*), json(*)
      end function

      integer(c_int) function c_problem_add_callback(problem, name, callback) &
         bind(c, name='limen_problem_add_callback')
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: name(*)
         type(c_callback), intent(in) :: callback
      end function

      integer(c_int) function c_problem_set_constant(problem, name, value) &
         bind(c, name='limen_problem_set_constant')
         import
         type(c_ptr), value :: problem, value
         character(kind=c_char), intent(in) :: name(*)
      end function

      integer(c_int) function c_problem_set_option(problem, name, value) &
         bind(c, name='limen_problem_set_option')
         import
         type(c_ptr), value :: problem, value
         character(kind=c_char), intent(in) :: name(*)
      end function

      integer(c_int) function c_problem_set_progress(problem, report, context) &
         bind(c, name='limen_problem_set_progress')
         import
         type(c_ptr), value :: problem, context
         type(c_funptr), value :: report
      end function

      integer(c_int) function c_problem_run(problem, result) bind(c, name='limen_problem_run')
         import
         type(c_ptr), value :: problem
         type(c_ptr), intent(out) :: result
      end function

      integer(c_int) function c_problem_check(problem, result) bind(c, name='limen_problem_check')
         import
         type(c_ptr), value :: problem
         type(c_ptr), intent(out) :: result
      end function

      integer(c_int) function c_problem_write_fields(problem, folder, result) &
         bind(c, name='limen_problem_write_fields')
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: folder(*)
         type(c_ptr), intent(out) :: result
      end function

      integer(c_int) function c_problem_join_ranks(problem, served) &
         bind(c, name='limen_problem_join_ranks')
         import
         type(c_ptr), value :: problem
         integer(c_int32_t), intent(out) :: served
      end function

      subroutine c_problem_cancel(problem) bind(c, name='limen_problem_cancel')
         import
         type(c_ptr), value :: problem
      end subroutine

      integer(c_int) function c_plugin_list(result) bind(c, name='limen_plugin_list')
         import
         type(c_ptr), intent(out) :: result
      end function

      integer(c_int) function c_plugin_describe(plugin, config, result) &
         bind(c, name='limen_plugin_describe')
         import
         character(kind=c_char), intent(in) :: plugin(*)
         type(c_ptr), value :: config
         type(c_ptr), intent(out) :: result
      end function

      integer(c_int) function c_problem_verify_plugin(problem, plugin, config, result) &
         bind(c, name='limen_problem_verify_plugin')
         import
         type(c_ptr), value :: problem, config
         character(kind=c_char), intent(in) :: plugin(*)
         type(c_ptr), intent(out) :: result
      end function

      subroutine c_result_destroy(result) bind(c, name='limen_result_destroy')
         import
         type(c_ptr), value :: result
      end subroutine

      integer(c_int) function c_result_status(result) bind(c, name='limen_result_status')
         import
         type(c_ptr), value :: result
      end function

      type(c_ptr) function c_result_message(result) bind(c, name='limen_result_message')
         import
         type(c_ptr), value :: result
      end function

      real(c_double) function c_result_beta(result) bind(c, name='limen_result_beta')
         import
         type(c_ptr), value :: result
      end function

      real(c_double) function c_result_pf(result) bind(c, name='limen_result_pf')
         import
         type(c_ptr), value :: result
      end function

      integer(c_int64_t) function c_result_calls(result) bind(c, name='limen_result_calls')
         import
         type(c_ptr), value :: result
      end function

      type(c_ptr) function c_result_warning(result, index) bind(c, name='limen_result_warning')
         import
         type(c_ptr), value :: result
         integer(c_size_t), value :: index
      end function

      real(c_double) function c_result_number(result, pointer) bind(c, name='limen_result_number')
         import
         type(c_ptr), value :: result
         character(kind=c_char), intent(in) :: pointer(*)
      end function

      type(c_ptr) function c_result_string(result, pointer) bind(c, name='limen_result_string')
         import
         type(c_ptr), value :: result
         character(kind=c_char), intent(in) :: pointer(*)
      end function

      type(c_ptr) function c_result_key(result, pointer, index) bind(c, name='limen_result_key')
         import
         type(c_ptr), value :: result
         character(kind=c_char), intent(in) :: pointer(*)
         integer(c_size_t), value :: index
      end function

      type(c_ptr) function c_result_json(result) bind(c, name='limen_result_json')
         import
         type(c_ptr), value :: result
      end function

      type(c_ptr) function c_result_summary(result) bind(c, name='limen_result_summary')
         import
         type(c_ptr), value :: result
      end function

      integer(c_int) function c_result_write(result, folder) bind(c, name='limen_result_write')
         import
         type(c_ptr), value :: result
         character(kind=c_char), intent(in) :: folder(*)
      end function
   end interface

contains

   pure function c_text(text)
      character(*), intent(in) :: text
      character(len_trim(text) + 1, c_char) :: c_text

      c_text = trim(text)//c_null_char
   end function

   ! NULL if the text is absent; else its copy in `buffer`.
   function address_of(text, buffer) result(address)
      character(*), intent(in), optional :: text
      character(kind=c_char), allocatable, target, intent(out) :: buffer(:)
      type(c_ptr) :: address

      address = c_null_ptr
      if (.not. present(text)) return
      allocate (buffer(len_trim(text) + 1))
      buffer(:) = transfer(c_text(text), buffer)
      address = c_loc(buffer)
   end function

   ! Seventeen digits read back exactly.
   function digits_of(value) result(text)
      real(c_double), intent(in) :: value
      character(24) :: text

      write (text, '(es24.16e3)') value
      text = adjustl(text)
   end function

   subroutine hand_back(code, status)
      integer(c_int), intent(in) :: code
      integer, intent(out), optional :: status

      if (present(status)) status = code
   end subroutine

   function limen_version() result(text)
      character(:), allocatable :: text

      text = limen_string(c_version())
   end function

   function limen_status_name(status) result(text)
      integer, intent(in) :: status
      character(:), allocatable :: text

      text = limen_string(c_status_name(int(status, c_int)))
   end function

   ! ---- Describing a problem ----

   ! Destroys the problem that `self` held.
   subroutine problem_create(self)
      class(limen_problem), intent(inout) :: self

      call self%destroy()
      self%handle = c_problem_create()
   end subroutine

   subroutine problem_destroy(self)
      class(limen_problem), intent(inout) :: self
      type(binding), pointer :: first

      call c_problem_destroy(self%handle)
      self%handle = c_null_ptr
      do while (associated(self%bindings))
         first => self%bindings
         self%bindings => first%next
         deallocate (first)
      end do
   end subroutine

   function problem_message(self) result(text)
      class(limen_problem), intent(in) :: self
      character(:), allocatable :: text

      text = limen_string(c_problem_message(self%handle))
   end function

   subroutine clear_error(self)
      class(limen_problem), intent(inout) :: self

      call c_problem_clear_error(self%handle)
   end subroutine

   subroutine load_file(self, path, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: path
      integer, intent(out), optional :: status

      call hand_back(c_problem_load_file(self%handle, c_text(path)), status)
   end subroutine

   subroutine load_text(self, text, folder, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: text
      character(*), intent(in), optional :: folder
      integer, intent(out), optional :: status
      character(kind=c_char), allocatable, target :: buffer(:)

      call hand_back(c_problem_load_text(self%handle, c_text(text), address_of(folder, buffer)), &
                     status)
   end subroutine

   subroutine add_constant(self, name, value, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name
      real(c_double), intent(in) :: value
      integer, intent(out), optional :: status

      call hand_back(c_problem_add_constant(self%handle, c_text(name), value), status)
   end subroutine

   subroutine add_variable(self, name, dist, mean, std, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name, dist
      real(c_double), intent(in) :: mean, std
      integer, intent(out), optional :: status

      call hand_back(c_problem_add_variable(self%handle, c_text(name), c_text(dist), mean, std), &
                     status)
   end subroutine

   subroutine add_correlation(self, first, second, coefficient, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: first, second
      real(c_double), intent(in) :: coefficient
      integer, intent(out), optional :: status

      call hand_back(c_problem_add_correlation(self%handle, c_text(first), c_text(second), &
                                               coefficient), status)
   end subroutine

   subroutine add_limit_state(self, name, expression, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name, expression
      integer, intent(out), optional :: status

      call hand_back(c_problem_add_limit_state(self%handle, c_text(name), c_text(expression)), &
                     status)
   end subroutine

   ! Without a `section`, `json` becomes a member of the study itself.
   subroutine add_json(self, name, json, section, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name, json
      character(*), intent(in), optional :: section
      integer, intent(out), optional :: status
      character(kind=c_char), allocatable, target :: buffer(:)

      call hand_back(c_problem_add_json(self%handle, address_of(section, buffer), c_text(name), &
                                        c_text(json)), status)
   end subroutine

   ! Without a `value`, the constant is the study's again.
   subroutine set_constant_text(self, name, value, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name
      character(*), intent(in), optional :: value
      integer, intent(out), optional :: status
      character(kind=c_char), allocatable, target :: buffer(:)

      call hand_back(c_problem_set_constant(self%handle, c_text(name), address_of(value, buffer)), &
                     status)
   end subroutine

   subroutine set_constant_real(self, name, value, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name
      real(c_double), intent(in) :: value
      integer, intent(out), optional :: status

      call set_constant_text(self, name, digits_of(value), status)
   end subroutine

   ! Without a `value`, the option is the study's again.
   subroutine set_option_text(self, name, value, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name
      character(*), intent(in), optional :: value
      integer, intent(out), optional :: status
      character(kind=c_char), allocatable, target :: buffer(:)

      call hand_back(c_problem_set_option(self%handle, c_text(name), address_of(value, buffer)), &
                     status)
   end subroutine

   subroutine set_option_real(self, name, value, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name
      real(c_double), intent(in) :: value
      integer, intent(out), optional :: status

      call set_option_text(self, name, digits_of(value), status)
   end subroutine

   subroutine set_option_integer(self, name, value, status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name
      integer, intent(in) :: value
      integer, intent(out), optional :: status
      character(24) :: text

      write (text, '(i0)') value
      call set_option_text(self, name, text, status)
   end subroutine

   ! ---- Callbacks ----

   function new_binding(problem, context) result(bound)
      class(limen_problem), intent(inout) :: problem
      class(*), target, optional :: context
      type(binding), pointer :: bound

      allocate (bound)
      if (present(context)) bound%context => context
      bound%next => problem%bindings
      problem%bindings => bound
   end function

   ! One address more than there are names, since C_LOC takes no empty array.
   subroutine copy_names(names, copies, addresses)
      character(*), intent(in) :: names(:)
      character(kind=c_char), allocatable, target, intent(out) :: copies(:, :)
      type(c_ptr), allocatable, intent(out) :: addresses(:)
      integer :: i

      allocate (copies(len(names) + 1, size(names)))
      allocate (addresses(size(names) + 1))
      do i = 1, size(names)
         copies(:len_trim(names(i)) + 1, i) = transfer(c_text(names(i)), copies(:, i))
         addresses(i) = c_loc(copies(1, i))
      end do
   end subroutine

   ! `context` must be a TARGET, and it and the routines must last as long as the problem is run.
   ! Leave `reentrant` out unless they are RECURSIVE, with no SAVE, COMMON or initialised local.
   subroutine add_callback(self, name, inputs, outputs, evaluate, context, gradient, reentrant, &
                           status)
      class(limen_problem), intent(inout) :: self
      character(*), intent(in) :: name, inputs(:), outputs(:)
      procedure(limen_evaluate_routine) :: evaluate
      class(*), target, optional :: context
      procedure(limen_gradient_routine), optional :: gradient
      logical, intent(in), optional :: reentrant
      integer, intent(out), optional :: status
      character(kind=c_char), allocatable, target :: input_names(:, :), output_names(:, :)
      type(c_ptr), allocatable, target :: input_list(:), output_list(:)
      type(binding), pointer :: bound
      type(c_callback) :: callback

      bound => new_binding(self, context)
      bound%evaluate => evaluate
      call copy_names(inputs, input_names, input_list)
      call copy_names(outputs, output_names, output_list)
      callback = c_callback(c_sizeof(callback), size(inputs), c_loc(input_list), size(outputs), &
                            c_loc(output_list), c_funloc(call_model), c_null_funptr, &
                            c_loc(bound), 0, 0)
      if (present(gradient)) then
         bound%gradient => gradient
         callback%gradient = callback%evaluate
      end if
      if (present(reentrant)) callback%reentrant = merge(1, 0, reentrant)
      call hand_back(c_problem_add_callback(self%handle, c_text(name), callback), status)
   end subroutine

   recursive function call_model(address, batch) bind(c, name='') result(code)
      type(c_ptr), value :: address
      type(limen_batch), intent(inout), target :: batch
      integer(c_int32_t) :: code
      type(binding), pointer :: bound
      type(limen_points) :: points
      real(c_double), pointer :: x(:, :), y(:, :), dy_dx(:, :, :)

      call c_f_pointer(address, bound)
      points%context => bound%context
      points%batch => batch
      call limen_arrays(batch, x, y)
      if (c_associated(batch%gradients)) then
         call limen_gradients(batch, dy_dx)
         call bound%gradient(x, y, dy_dx, points)
      else
         call bound%evaluate(x, y, points)
      end if
      code = merge(1, 0, points%broken)
   end function

   ! Fails one point; `on_error` says what that means.
   recursive subroutine points_fail(self, point, message)
      class(limen_points), intent(inout) :: self
      integer, intent(in) :: point
      character(*), intent(in) :: message

      call limen_fail(self%batch, point, message)
   end subroutine

   ! Says that the model itself is broken. Once the callback returns, the run ends.
   recursive subroutine points_abort(self, message)
      class(limen_points), intent(inout) :: self
      character(*), intent(in) :: message

      call limen_fail(self%batch, 1, message)
      self%broken = .true.
   end subroutine

   ! Without `report`, none is made. `context` is as for add_callback.
   subroutine set_progress(self, report, context, status)
      class(limen_problem), intent(inout) :: self
      procedure(limen_progress_routine), optional :: report
      class(*), target, optional :: context
      integer, intent(out), optional :: status
      type(binding), pointer :: bound

      if (present(report)) then
         bound => new_binding(self, context)
         bound%report => report
         call hand_back(c_problem_set_progress(self%handle, c_funloc(call_report), c_loc(bound)), &
                        status)
      else
         call hand_back(c_problem_set_progress(self%handle, c_null_funptr, c_null_ptr), status)
      end if
   end subroutine

   recursive subroutine call_report(address, given) bind(c, name='')
      type(c_ptr), value :: address
      type(c_progress), intent(in) :: given
      type(binding), pointer :: bound
      type(limen_progress) :: progress

      call c_f_pointer(address, bound)
      progress%context => bound%context
      progress%method = limen_string(given%method)
      progress%calls = given%calls
      progress%expected_calls = given%expected_calls
      progress%elapsed = given%elapsed
      progress%remaining = given%remaining
      call bound%report(progress)
   end subroutine

   ! ---- Running ----

   recursive subroutine run(self, result, status)
      class(limen_problem), intent(in) :: self
      type(limen_result), intent(inout) :: result
      integer, intent(out), optional :: status

      call result%destroy()
      call hand_back(c_problem_run(self%handle, result%handle), status)
   end subroutine

   recursive subroutine check(self, result, status)
      class(limen_problem), intent(in) :: self
      type(limen_result), intent(inout) :: result
      integer, intent(out), optional :: status

      call result%destroy()
      call hand_back(c_problem_check(self%handle, result%handle), status)
   end subroutine

   subroutine write_fields(self, folder, result, status)
      class(limen_problem), intent(in) :: self
      character(*), intent(in) :: folder
      type(limen_result), intent(inout) :: result
      integer, intent(out), optional :: status

      call result%destroy()
      call hand_back(c_problem_write_fields(self%handle, c_text(folder), result%handle), status)
   end subroutine

   subroutine join_ranks(self, served, status)
      class(limen_problem), intent(in) :: self
      logical, intent(out) :: served
      integer, intent(out), optional :: status
      integer(c_int32_t) :: flag

      call hand_back(c_problem_join_ranks(self%handle, flag), status)
      served = flag /= 0
   end subroutine

   recursive subroutine cancel(self)
      class(limen_problem), intent(in) :: self

      call c_problem_cancel(self%handle)
   end subroutine

   ! ---- Plug-ins ----

   subroutine limen_plugin_list(result, status)
      type(limen_result), intent(inout) :: result
      integer, intent(out), optional :: status

      call result%destroy()
      call hand_back(c_plugin_list(result%handle), status)
   end subroutine

   subroutine limen_plugin_describe(plugin, result, config, status)
      character(*), intent(in) :: plugin
      type(limen_result), intent(inout) :: result
      character(*), intent(in), optional :: config
      integer, intent(out), optional :: status
      character(kind=c_char), allocatable, target :: buffer(:)

      call result%destroy()
      call hand_back(c_plugin_describe(c_text(plugin), address_of(config, buffer), result%handle), &
                     status)
   end subroutine

   subroutine verify_plugin(self, plugin, result, config, status)
      class(limen_problem), intent(in) :: self
      character(*), intent(in) :: plugin
      type(limen_result), intent(inout) :: result
      character(*), intent(in), optional :: config
      integer, intent(out), optional :: status
      character(kind=c_char), allocatable, target :: buffer(:)

      call result%destroy()
      call hand_back(c_problem_verify_plugin(self%handle, c_text(plugin), &
                                             address_of(config, buffer), result%handle), status)
   end subroutine

   ! ---- Results: a number that is not there is NaN, and a text is empty ----

   subroutine result_destroy(self)
      class(limen_result), intent(inout) :: self

      call c_result_destroy(self%handle)
      self%handle = c_null_ptr
   end subroutine

   integer function result_status(self)
      class(limen_result), intent(in) :: self

      result_status = c_result_status(self%handle)
   end function

   function result_message(self) result(text)
      class(limen_result), intent(in) :: self
      character(:), allocatable :: text

      text = limen_string(c_result_message(self%handle))
   end function

   real(c_double) function beta(self)
      class(limen_result), intent(in) :: self

      beta = c_result_beta(self%handle)
   end function

   real(c_double) function pf(self)
      class(limen_result), intent(in) :: self

      pf = c_result_pf(self%handle)
   end function

   integer(c_int64_t) function calls(self)
      class(limen_result), intent(in) :: self

      calls = c_result_calls(self%handle)
   end function

   integer function warning_count(self) result(found)
      class(limen_result), intent(in) :: self

      found = 0
      do while (c_associated(c_result_warning(self%handle, int(found, c_size_t))))
         found = found + 1
      end do
   end function

   function warning(self, index) result(text)
      class(limen_result), intent(in) :: self
      integer, intent(in) :: index
      character(:), allocatable :: text

      text = limen_string(c_result_warning(self%handle, int(index - 1, c_size_t)))
   end function

   ! Within a JSON Pointer, the entries of a list count from 0.
   real(c_double) function number(self, pointer)
      class(limen_result), intent(in) :: self
      character(*), intent(in) :: pointer

      number = c_result_number(self%handle, c_text(pointer))
   end function

   function string(self, pointer) result(text)
      class(limen_result), intent(in) :: self
      character(*), intent(in) :: pointer
      character(:), allocatable :: text

      text = limen_string(c_result_string(self%handle, c_text(pointer)))
   end function

   integer function key_count(self, pointer) result(found)
      class(limen_result), intent(in) :: self
      character(*), intent(in) :: pointer

      found = 0
      do while (c_associated(c_result_key(self%handle, c_text(pointer), int(found, c_size_t))))
         found = found + 1
      end do
   end function

   function key(self, pointer, index) result(text)
      class(limen_result), intent(in) :: self
      character(*), intent(in) :: pointer
      integer, intent(in) :: index
      character(:), allocatable :: text

      text = limen_string(c_result_key(self%handle, c_text(pointer), int(index - 1, c_size_t)))
   end function

   function json(self) result(text)
      class(limen_result), intent(in) :: self
      character(:), allocatable :: text

      text = limen_string(c_result_json(self%handle))
   end function

   function summary(self) result(text)
      class(limen_result), intent(in) :: self
      character(:), allocatable :: text

      text = limen_string(c_result_summary(self%handle))
   end function

   ! `errno` is 0 if the files were written. Nothing remembers a failure here, so it is required.
   subroutine result_write(self, folder, errno)
      class(limen_result), intent(in) :: self
      character(*), intent(in) :: folder
      integer, intent(out) :: errno

      errno = c_result_write(self%handle, c_text(folder))
   end subroutine

end module
