write('D');
