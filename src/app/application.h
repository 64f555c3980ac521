#pragma once

/* Runs the editor on the files named, and gives the exit status. */
int bt_application_run(int argc, char **argv);
