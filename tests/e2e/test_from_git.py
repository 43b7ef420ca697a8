"""limen from a git URL: cloned, and fetched by another CMake project.

A build is the dear part, so they share an unoptimised one: the other project compiles the clone."""

import os

from harness import BUILD, ROOT
from installed_case import InstalledCase, host_project, needed, run


class FromGit(InstalledCase):
    def publish(self):
        """The working tree, less what git ignores, as a repository of one commit."""
        repository = self.folder / "limen.git"
        run("git", "init", "--quiet", "--bare", "--initial-branch=main", repository)
        git = ("git", f"--git-dir={repository}", f"--work-tree={ROOT}")
        if BUILD.is_relative_to(ROOT):
            self.write("limen.git/info/exclude", f"/{BUILD.relative_to(ROOT)}/\n")
        run(*git, "add", "--all", cwd=ROOT)
        settings = ("-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false")
        run(*git, *settings, "commit", "--quiet", "--no-verify", "--message=All", cwd=ROOT)
        return repository.as_uri()

    def test_fetch_content_and_its_clone(self):
        project = host_project(self.folder / "project")
        build = project / "build"
        clone, inner = build / "_deps/limen-src", build / "_deps/limen-build"
        compile_targets = (
            "cmake",
            "--build",
            build,
            "-j",
            len(os.sched_getaffinity(0)),
            "--target",
        )
        options = (f"-DLIMEN_URL={self.publish()}", f"-DSAMPLES={clone}/samples")
        run("cmake", "-S", project, "-B", build, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None", *options)

        # Asking for the hosts alone brings the plug-ins and the worker.
        run(*compile_targets, "shared_host", "static_host", "own_c")
        for host in (build / "shared_host", build / "static_host"):
            self.assert_runs_shipped_plugins(clone / "samples", host)
            self.assert_finds_plugins_in(inner / "lib/limen/plugins", host)
        self.assertNotIn("liblimen.so.0", needed(build / "static_host"))

        # It brings no tests, samples or install rules into the other project.
        run("cmake", "--install", build, "--prefix", self.folder / "prefix")
        for path in (self.folder / "prefix", inner / "samples", inner / "tests"):
            self.assertFalse(path.exists(), path)

        run(*compile_targets, "version")
        self.assert_runs_shipped_plugins(clone / "samples", inner / "limen", "run", "--json")
        self.assertEqual(run("git", "status", "--porcelain", "--ignored", cwd=clone), "")
